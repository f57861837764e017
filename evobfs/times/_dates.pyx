"""Dates and date-times, as people spell them or as a strptime pattern does.

Both readers return the cell's traits, or BAD_TIME. Arrow's strptime is no use here: it rolls
30 February into March and ignores zones.
"""

from libc.stdint cimport int16_t, int64_t, uint8_t, uint32_t
from libc.string cimport memset

from evobfs.base cimport _cells as traits
from evobfs.base._kernel cimport is_digit, is_letter
from evobfs.times._calendar cimport DAY, days_of, exists, in_calendar, is_leap
from evobfs.times._parsed cimport Cursor, Stamp, peek, take

DIRECTIVES = "YymdejHIMSfpbBhaAzZ%"

ctypedef struct Fields:
    int year, month, day, hour, minute, second, nanos, offset
    int half  # 1 for AM, 2 for PM
    uint32_t traits

cdef const char* MONTHS = (
    b"january february march april may june july august september october november december "
)
cdef const char* WEEKDAYS = b"monday tuesday wednesday thursday friday saturday sunday "


cdef inline int digits(Cursor* text, int most, int* value) noexcept nogil:
    """Read up to `most` digits, and return how many there were."""
    cdef int count = 0, total = 0
    while count < most and is_digit(peek(text)):
        total = total * 10 + text.at[0] - 48
        text.at += 1
        count += 1
    value[0] = total
    return count


cdef inline void spaces(Cursor* text) noexcept nogil:
    while True:
        if peek(text) in (32, 9):
            text.at += 1
        elif text.end - text.at >= 2 and text.at[0] == 0xC2 and text.at[1] == 0xA0:
            text.at += 2
        elif text.end - text.at >= 3 and text.at[0] == 0xE2 and text.at[1] == 0x80 and text.at[2] == 0xAF:
            text.at += 3  # the narrow space that locale libraries put before AM
        else:
            return


cdef inline void gap(Cursor* text) noexcept nogil:
    take(text, b".")
    spaces(text)
    if peek(text) in b"-/,":
        text.at += 1
    spaces(text)


cdef int word(Cursor* text, const char* words, int shortest) noexcept nogil:
    """Read one of `words`, or `shortest` or more of its first letters. Return its number from 1, or 0."""
    cdef int length = 0, same, number = 0
    while text.at + length < text.end and is_letter(text.at[length]):
        length += 1
    while length and words[0]:
        number += 1
        same = 0
        while same < length and words[same] == text.at[same] | 32:
            same += 1
        if same == length and (length >= shortest or words[same] == 32):
            text.at += length
            return number
        while words[0] != 32:
            words += 1
        words += 1
    return 0


cdef inline bint fraction(Cursor* text, Fields* fields) noexcept nogil:
    cdef int count = digits(text, 9, &fields.nanos)
    if not count:
        return False
    while count < 9:
        fields.nanos *= 10
        count += 1
    while take(text, b"0"):
        pass
    return not is_digit(peek(text))


cdef inline bint half_day(Cursor* text, Fields* fields) noexcept nogil:
    cdef Cursor rest = text[0]
    cdef uint8_t letter = peek(&rest) | 32
    if letter not in b"ap":
        return False
    rest.at += 1
    take(&rest, b".")
    if not (take(&rest, b"m") or take(&rest, b"M")):
        return False
    take(&rest, b".")
    text[0] = rest
    fields.half = 1 if letter == b"a" else 2
    return True


cdef inline bint zone(Cursor* text, Fields* fields) noexcept nogil:
    """Read a zone if one is here. Names such as CST mean several zones, so they are left unread."""
    cdef int hours, minutes = 0, sign, count
    if word(text, b"z utc gmt ut ", 9):
        fields.traits |= traits.ZONED
    sign = 1 if take(text, b"+") else -1 if take(text, b"-") else 0
    if not sign:
        return True
    count = digits(text, 2, &hours)
    if (take(text, b":") or is_digit(peek(text))) and digits(text, 2, &minutes) != 2:
        return False
    fields.offset = sign * (hours * 3600 + minutes * 60)
    fields.traits |= traits.ZONED
    return count > 0 and hours < 24 and minutes < 60


cdef inline bint clock(Cursor* text, Fields* fields, bint iso) noexcept nogil:
    """Read 9:30, 09:30:15.25 or 9 PM, and any zone. After ISO's T, also 09 and 093015."""
    cdef int count = digits(text, 2, &fields.hour)
    cdef uint8_t mark = peek(text)
    cdef bint compact = iso and is_digit(mark), has_minutes = compact or mark in b":."
    if not count:
        return False
    if has_minutes:
        text.at += not compact
        if digits(text, 2, &fields.minute) != 2:
            return False
        if is_digit(peek(text)) if compact else take(text, mark):
            if digits(text, 2, &fields.second) != 2:
                return False
            if (take(text, b".") or take(text, b",")) and not fraction(text, fields):
                return False
        elif mark == b"." or is_digit(peek(text)):
            return False  # 9.30 may be a decimal hour
    fields.traits |= traits.CLOCK
    if text.at < text.end:
        spaces(text)
        if half_day(text, fields):
            spaces(text)
        if not zone(text, fields):
            return False
    return has_minutes or iso or fields.half != 0


cdef inline bint year(Cursor* text, Fields* fields) noexcept nogil:
    cdef int count = digits(text, 4, &fields.year)
    if count == 2:
        fields.year += 1900 if fields.year >= 69 else 2000
        fields.traits |= traits.SHORT_YEAR
    return count in (2, 4) and not is_digit(peek(text))


cdef bint month_name_first(Cursor* text, Fields* fields) noexcept nogil:
    """January 31st, 2024; Jan 2024; Jan 31 09:30:00 UTC 2024."""
    cdef Cursor before
    cdef int number
    fields.month = word(text, MONTHS, 3)
    gap(text)
    if digits(text, 4, &number) == 4:
        fields.year, fields.day = number, 1
        return text.at == text.end
    fields.day = number
    word(text, b"st nd rd th ", 2)
    gap(text)
    before = text[0]
    digits(&before, 2, &number)
    if peek(&before) == b":":
        if not clock(text, fields, False):
            return False
        spaces(text)
    return year(text, fields)


cdef inline bint number_first(Cursor* text, Fields* fields, uint32_t order) noexcept nogil:
    """2024-01-31; 2024-01; 20240131T; 31 Jan 2024; 31/01/2024; 1/31/24."""
    cdef int first, second, count = digits(text, 8, &first)
    cdef uint8_t mark = peek(text)
    if count == 8:
        fields.year, fields.month, fields.day = first // 10000, first // 100 % 100, first % 100
        return mark == b"T"
    if count == 4:
        fields.year, fields.day = first, 1
        if mark not in b"-/. ":
            return False
        text.at += 1
        count = digits(text, 2, &fields.month)
        if not count:
            fields.month = word(text, MONTHS, 3)
        if text.at == text.end:
            return count != 1 and mark == b"-"
        return take(text, mark) and digits(text, 2, &fields.day) > 0
    if count not in (1, 2):
        return False
    word(text, b"st nd rd th ", 2)
    gap(text)
    if is_letter(peek(text)):
        fields.day, fields.month = first, word(text, MONTHS, 3)
        gap(text)
        return year(text, fields)
    if mark not in b"-/." or not digits(text, 2, &second) or not take(text, mark):
        return False
    spaces(text)
    if not year(text, fields):
        return False
    if not order:
        order = traits.DAY_FIRST if first > 12 else traits.MONTH_FIRST if second > 12 else 0
        fields.traits |= order if order or first == second else traits.DAY_OR_MONTH
        if fields.traits & traits.SHORT_YEAR:
            if mark != b"." and count == 2 and exists(2000 + first, second, fields.year % 100):
                fields.traits |= traits.YEAR_OR_DAY
            else:
                fields.traits |= traits.YEAR_LAST
    fields.day, fields.month = (second, first) if order == traits.MONTH_FIRST else (first, second)
    return True


cdef inline uint32_t finish(Fields* fields, Stamp* stamp) noexcept nogil:
    cdef int days
    if fields.half:
        if not 1 <= fields.hour <= 12:
            return traits.BAD_TIME
        fields.hour = fields.hour % 12 + 12 * (fields.half - 1)
    if fields.hour > 23 or fields.minute > 59 or fields.second > 59:
        return traits.BAD_TIME
    if not exists(fields.year, fields.month, fields.day):
        return traits.BAD_TIME
    days = days_of(fields.year, fields.month, fields.day)
    stamp.major = <int64_t> days * DAY + fields.hour * 3600 + fields.minute * 60 + fields.second
    stamp.major -= fields.offset
    stamp.minor = fields.nanos
    if fields.traits & traits.DAY_OR_MONTH:
        stamp.swap = <int16_t> (days_of(fields.year, fields.day, fields.month) - days)
    if not in_calendar(stamp.major):
        return traits.BAD_TIME
    return fields.traits if fields.traits & traits.ZONED else fields.traits | traits.UNZONED


cdef uint32_t read_date(Cursor text, uint32_t order, Stamp* stamp) noexcept nogil:
    """Read any usual spelling. `order` is DAY_FIRST, MONTH_FIRST, or 0 if that is not known."""
    cdef Fields fields
    cdef const uint8_t* date_end
    cdef bint iso
    memset(&fields, 0, sizeof(fields))
    if is_letter(peek(&text)) and word(&text, WEEKDAYS, 3):
        gap(&text)
    if not (
        month_name_first(&text, &fields) if is_letter(peek(&text)) else number_first(&text, &fields, order)
    ):
        return traits.BAD_TIME
    if text.at < text.end and not fields.traits & traits.CLOCK:
        date_end = text.at
        iso = take(&text, b"T") or take(&text, b"t")
        if not iso:
            if peek(&text) in b",:_":
                text.at += 1
            spaces(&text)
            if word(&text, b"at ", 2):
                spaces(&text)
        if text.at == date_end or not clock(&text, &fields, iso):
            return traits.BAD_TIME
        spaces(&text)
        if fields.traits & traits.ZONED and text.at < text.end:
            # A zone's name after its offset adds nothing: -0800 (PST), +0000 UTC.
            if peek(&text) == b"(" and text.end[-1] == b")" or peek(&text) == b"[" and text.end[-1] == b"]":
                text.at = text.end
            elif text.at[-1] == 32 and is_digit(text.at[-2]) and not half_day(&text, &fields):
                while is_letter(peek(&text)):
                    text.at += 1
    return finish(&fields, stamp) if text.at == text.end else traits.BAD_TIME


cdef bint directive(Cursor* text, uint8_t code, Fields* fields, int* year_day) noexcept nogil:
    if code in b"HIMSf":
        fields.traits |= traits.CLOCK
    if code == b"Y":
        return digits(text, 4, &fields.year) == 4
    if code == b"y":
        if digits(text, 2, &fields.year) != 2:
            return False
        fields.year += 1900 if fields.year >= 69 else 2000
        return True
    if code == b"m":
        return digits(text, 2, &fields.month)
    if code in b"de":
        spaces(text)
        return digits(text, 2, &fields.day)
    if code == b"j":
        return digits(text, 3, year_day) and year_day[0]
    if code in b"HI":
        return digits(text, 2, &fields.hour)
    if code == b"M":
        return digits(text, 2, &fields.minute)
    if code == b"S":
        return digits(text, 2, &fields.second)
    if code == b"f":
        return fraction(text, fields)
    if code == b"p":
        return half_day(text, fields)
    if code in b"bBh":
        fields.month = word(text, MONTHS, 3)
        return fields.month
    if code in b"aA":
        return word(text, WEEKDAYS, 3)
    if code in b"zZ":
        return zone(text, fields) and fields.traits & traits.ZONED
    return take(text, code)


cdef uint32_t read_pattern(Cursor text, const uint8_t* pattern, Stamp* stamp) noexcept nogil:
    """Read by a pattern that uses only DIRECTIVES."""
    cdef Fields fields
    cdef int year_day = 0
    memset(&fields, 0, sizeof(fields))
    fields.year, fields.month, fields.day = 1900, 1, 1
    while pattern[0]:
        if pattern[0] == b"%" and pattern[1]:
            pattern += 1
            if not directive(&text, pattern[0], &fields, &year_day):
                return traits.BAD_TIME
        elif pattern[0] == 32:
            spaces(&text)
        elif not (take(&text, pattern[0]) or is_letter(pattern[0]) and take(&text, pattern[0] ^ 32)):
            return traits.BAD_TIME
        pattern += 1
    if text.at != text.end or year_day > 365 + is_leap(fields.year):
        return traits.BAD_TIME
    if year_day:
        fields.month, fields.day = 1, 1
        fields.offset -= (year_day - 1) * DAY
    return finish(&fields, stamp)
