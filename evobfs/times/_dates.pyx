"""Dates and date-times, as people spell them or as a strptime pattern does.

Both readers return the cell's flags, or BAD_TIME. Arrow's strptime is no use here: it rolls
30 February into March and ignores zones.
"""

from libc.stdint cimport int16_t, int64_t, uint8_t, uint32_t
from libc.string cimport memset

from evobfs.base cimport _flags
from evobfs.base._kernel cimport is_digit, is_letter
from evobfs.times._calendar cimport DAY, days_of, exists, in_calendar, is_leap
from evobfs.times._parsed cimport Cursor, ParsedTime, peek, take

DIRECTIVES = "YymdejHIMSfpbBhaAzZ%"

cdef enum HalfDay:
    NO_HALF, AM, PM

ctypedef struct Fields:
    int year, month, day, hour, minute, second, nanos, offset
    HalfDay half
    uint32_t flags

cdef const char* MONTHS = (
    b"january february march april may june july august september october november december "
)
cdef const char* WEEKDAYS = b"monday tuesday wednesday thursday friday saturday sunday "


cdef inline int take_digits(Cursor* text, int most, int* value) noexcept nogil:
    """Read up to `most` digits, and return how many there were."""
    cdef int count = 0, total = 0
    while count < most and is_digit(peek(text)):
        total = total * 10 + text.at[0] - 48
        text.at += 1
        count += 1
    value[0] = total
    return count


cdef inline void skip_spaces(Cursor* text) noexcept nogil:
    while True:
        if peek(text) in (32, 9):
            text.at += 1
        elif text.end - text.at >= 2 and text.at[0] == 0xC2 and text.at[1] == 0xA0:
            text.at += 2
        elif text.end - text.at >= 3 and text.at[0] == 0xE2 and text.at[1] == 0x80 and text.at[2] == 0xAF:
            text.at += 3  # the narrow space that locale libraries put before AM
        else:
            return


cdef inline void skip_separator(Cursor* text) noexcept nogil:
    take(text, b".")
    skip_spaces(text)
    if peek(text) in b"-/,":
        text.at += 1
    skip_spaces(text)


cdef int take_word(Cursor* text, const char* words, int shortest) noexcept nogil:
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


cdef inline bint take_fraction(Cursor* text, Fields* fields) noexcept nogil:
    cdef int count = take_digits(text, 9, &fields.nanos)
    if not count:
        return False
    while count < 9:
        fields.nanos *= 10
        count += 1
    while take(text, b"0"):
        pass
    return not is_digit(peek(text))


cdef inline bint take_am_pm(Cursor* text, Fields* fields) noexcept nogil:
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
    fields.half = AM if letter == b"a" else PM
    return True


cdef inline bint take_zone(Cursor* text, Fields* fields) noexcept nogil:
    """Read a zone if one is here. Names such as CST mean several zones, so they are left unread."""
    cdef int hours, minutes = 0, sign, count
    if take_word(text, b"z utc gmt ut ", 9):
        fields.flags |= _flags.ZONED
    if take(text, b"+"):
        sign = 1
    elif take(text, b"-"):
        sign = -1
    else:
        return True
    count = take_digits(text, 2, &hours)
    if (take(text, b":") or is_digit(peek(text))) and take_digits(text, 2, &minutes) != 2:
        return False
    fields.offset = sign * (hours * 3600 + minutes * 60)
    fields.flags |= _flags.ZONED
    return count > 0 and hours < 24 and minutes < 60


cdef inline bint take_clock(Cursor* text, Fields* fields, bint iso) noexcept nogil:
    """Read 9:30, 09:30:15.25 or 9 PM, and any zone. After ISO's T, also 09 and 093015."""
    cdef int count = take_digits(text, 2, &fields.hour)
    cdef uint8_t separator = peek(text)
    cdef bint compact = iso and is_digit(separator), has_minutes = compact or separator in b":."
    if not count:
        return False
    if has_minutes:
        if not compact:
            text.at += 1
        if take_digits(text, 2, &fields.minute) != 2:
            return False
        if is_digit(peek(text)) if compact else take(text, separator):
            if take_digits(text, 2, &fields.second) != 2:
                return False
            if (take(text, b".") or take(text, b",")) and not take_fraction(text, fields):
                return False
        elif separator == b"." or is_digit(peek(text)):
            return False  # 9.30 may be a decimal hour
    fields.flags |= _flags.CLOCK
    if text.at < text.end:
        skip_spaces(text)
        if take_am_pm(text, fields):
            skip_spaces(text)
        if not take_zone(text, fields):
            return False
    return has_minutes or iso or fields.half != NO_HALF


cdef inline bint take_year(Cursor* text, Fields* fields) noexcept nogil:
    cdef int count = take_digits(text, 4, &fields.year)
    if count == 2:
        fields.year += 1900 if fields.year >= 69 else 2000
        fields.flags |= _flags.SHORT_YEAR
    return count in (2, 4) and not is_digit(peek(text))


cdef bint take_month_name_first(Cursor* text, Fields* fields) noexcept nogil:
    """January 31st, 2024; Jan 2024; Jan 31 09:30:00 UTC 2024."""
    cdef Cursor before
    cdef int number
    fields.month = take_word(text, MONTHS, 3)
    skip_separator(text)
    if take_digits(text, 4, &number) == 4:
        fields.year, fields.day = number, 1
        return text.at == text.end
    fields.day = number
    take_word(text, b"st nd rd th ", 2)
    skip_separator(text)
    before = text[0]
    take_digits(&before, 2, &number)
    if peek(&before) == b":":
        if not take_clock(text, fields, iso=False):
            return False
        skip_spaces(text)
    return take_year(text, fields)


cdef inline uint32_t order_shown(int first, int second) noexcept nogil:
    """What the first two numbers of a date show about the order of day and month."""
    if first > 12:
        return _flags.DAY_FIRST
    if second > 12:
        return _flags.MONTH_FIRST
    return 0 if first == second else _flags.DAY_OR_MONTH


cdef inline bint take_number_first(Cursor* text, Fields* fields, uint32_t order) noexcept nogil:
    """2024-01-31; 2024-01; 20240131T; 31 Jan 2024; 31/01/2024; 1/31/24."""
    cdef int first, second, count = take_digits(text, 8, &first)
    cdef uint8_t separator = peek(text)
    if count == 8:
        fields.year, fields.month, fields.day = first // 10000, first // 100 % 100, first % 100
        return separator == b"T"
    if count == 4:
        fields.year, fields.day = first, 1
        if separator not in b"-/. ":
            return False
        text.at += 1
        count = take_digits(text, 2, &fields.month)
        if not count:
            fields.month = take_word(text, MONTHS, 3)
        if text.at == text.end:
            return count != 1 and separator == b"-"
        return take(text, separator) and take_digits(text, 2, &fields.day) > 0
    if count not in (1, 2):
        return False
    take_word(text, b"st nd rd th ", 2)
    skip_separator(text)
    if is_letter(peek(text)):
        fields.day, fields.month = first, take_word(text, MONTHS, 3)
        skip_separator(text)
        return take_year(text, fields)
    if separator not in b"-/." or not take_digits(text, 2, &second) or not take(text, separator):
        return False
    skip_spaces(text)
    if not take_year(text, fields):
        return False
    if not order:
        order = order_shown(first, second)
        fields.flags |= order
        if fields.flags & _flags.SHORT_YEAR:
            if separator != b"." and count == 2 and exists(2000 + first, second, fields.year % 100):
                fields.flags |= _flags.YEAR_OR_DAY
            else:
                fields.flags |= _flags.YEAR_LAST
    fields.day, fields.month = (second, first) if order == _flags.MONTH_FIRST else (first, second)
    return True


cdef inline uint32_t to_parsed(Fields* fields, ParsedTime* parsed) noexcept nogil:
    cdef int days
    if fields.half != NO_HALF:
        if not 1 <= fields.hour <= 12:
            return _flags.BAD_TIME
        fields.hour = fields.hour % 12 + (12 if fields.half == PM else 0)
    if fields.hour > 23 or fields.minute > 59 or fields.second > 59:
        return _flags.BAD_TIME
    if not exists(fields.year, fields.month, fields.day):
        return _flags.BAD_TIME
    days = days_of(fields.year, fields.month, fields.day)
    parsed.value = <int64_t> days * DAY + fields.hour * 3600 + fields.minute * 60 + fields.second
    parsed.value -= fields.offset
    parsed.fraction = fields.nanos
    if fields.flags & _flags.DAY_OR_MONTH:
        parsed.swap_days = <int16_t> (days_of(fields.year, fields.day, fields.month) - days)
    if not in_calendar(parsed.value):
        return _flags.BAD_TIME
    return fields.flags if fields.flags & _flags.ZONED else fields.flags | _flags.UNZONED


cdef uint32_t read_date(Cursor text, uint32_t order, ParsedTime* parsed) noexcept nogil:
    """Read any usual spelling. `order` is DAY_FIRST, MONTH_FIRST, or 0 if that is not known."""
    cdef Fields fields
    cdef const uint8_t* date_end
    cdef bint has_date, iso
    memset(&fields, 0, sizeof(fields))
    if is_letter(peek(&text)) and take_word(&text, WEEKDAYS, 3):
        skip_separator(&text)
    if is_letter(peek(&text)):
        has_date = take_month_name_first(&text, &fields)
    else:
        has_date = take_number_first(&text, &fields, order)
    if not has_date:
        return _flags.BAD_TIME
    if text.at < text.end and not fields.flags & _flags.CLOCK:
        date_end = text.at
        iso = take(&text, b"T") or take(&text, b"t")
        if not iso:
            if peek(&text) in b",:_":
                text.at += 1
            skip_spaces(&text)
            if take_word(&text, b"at ", 2):
                skip_spaces(&text)
        if text.at == date_end or not take_clock(&text, &fields, iso):
            return _flags.BAD_TIME
        skip_spaces(&text)
        if fields.flags & _flags.ZONED and text.at < text.end:
            # A zone's name after its offset adds nothing: -0800 (PST), +0000 UTC.
            if peek(&text) == b"(" and text.end[-1] == b")" or peek(&text) == b"[" and text.end[-1] == b"]":
                text.at = text.end
            elif text.at[-1] == 32 and is_digit(text.at[-2]) and not take_am_pm(&text, &fields):
                while is_letter(peek(&text)):
                    text.at += 1
    return to_parsed(&fields, parsed) if text.at == text.end else _flags.BAD_TIME


cdef bint take_directive(Cursor* text, uint8_t code, Fields* fields, int* year_day) noexcept nogil:
    if code in b"HIMSf":
        fields.flags |= _flags.CLOCK
    if code == b"Y":
        return take_digits(text, 4, &fields.year) == 4
    if code == b"y":
        if take_digits(text, 2, &fields.year) != 2:
            return False
        fields.year += 1900 if fields.year >= 69 else 2000
        return True
    if code == b"m":
        return take_digits(text, 2, &fields.month)
    if code in b"de":
        skip_spaces(text)
        return take_digits(text, 2, &fields.day)
    if code == b"j":
        return take_digits(text, 3, year_day) and year_day[0]
    if code in b"HI":
        return take_digits(text, 2, &fields.hour)
    if code == b"M":
        return take_digits(text, 2, &fields.minute)
    if code == b"S":
        return take_digits(text, 2, &fields.second)
    if code == b"f":
        return take_fraction(text, fields)
    if code == b"p":
        return take_am_pm(text, fields)
    if code in b"bBh":
        fields.month = take_word(text, MONTHS, 3)
        return fields.month
    if code in b"aA":
        return take_word(text, WEEKDAYS, 3)
    if code in b"zZ":
        return take_zone(text, fields) and fields.flags & _flags.ZONED
    return take(text, code)


cdef uint32_t read_pattern(Cursor text, const uint8_t* pattern, ParsedTime* parsed) noexcept nogil:
    """Read by a pattern that uses only DIRECTIVES."""
    cdef Fields fields
    cdef int year_day = 0
    memset(&fields, 0, sizeof(fields))
    fields.year, fields.month, fields.day = 1900, 1, 1
    while pattern[0]:
        if pattern[0] == b"%" and pattern[1]:
            pattern += 1
            if not take_directive(&text, pattern[0], &fields, &year_day):
                return _flags.BAD_TIME
        elif pattern[0] == 32:
            skip_spaces(&text)
        elif not (take(&text, pattern[0]) or is_letter(pattern[0]) and take(&text, pattern[0] ^ 32)):
            return _flags.BAD_TIME
        pattern += 1
    if text.at != text.end or year_day > 365 + is_leap(fields.year):
        return _flags.BAD_TIME
    if year_day:
        fields.month, fields.day = 1, 1
        fields.offset -= (year_day - 1) * DAY
    return to_parsed(&fields, parsed)
