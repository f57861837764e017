"""Turn a batch of cells into stamps (see _parsed.pxd), and note the traits of each.

Nothing is decided here. A late row can still show that days come first, or turn integers into decimals.
"""

from libc.stdint cimport INT64_MAX, int16_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t

from evobfs.base cimport _cells as traits
from evobfs.base._cells cimport Cells
from evobfs.base._kernel cimport digits_value, i16, i32, i64, is_digit, is_valid, u8, u32, word_at
from evobfs.times._calendar cimport BILLION, floor_div, floor_mod, in_calendar, power_of_ten
from evobfs.times._dates cimport read_date, read_pattern
from evobfs.times._parsed cimport Cursor, Stamp, peek, take

# A number's digits so far. Zeros wait in `zeros`, so that 1.50000000000000000000 is not too long.
ctypedef struct Mantissa:
    uint64_t value
    int zeros
    bint huge


cdef inline void shift_left(Mantissa* number, int places) noexcept nogil:
    while places > 0 and number.value and not number.huge:
        number.huge = number.value > <uint64_t> INT64_MAX // 10
        number.value *= 10
        places -= 1


cdef inline int run_of_digits(Cursor* text, Mantissa* number) noexcept nogil:
    cdef const uint8_t* start = text.at
    while is_digit(peek(text)):
        if text.at[0] == b"0":
            number.zeros += 1
        else:
            shift_left(number, number.zeros + 1)
            number.value += text.at[0] - 48
            number.zeros = 0
        text.at += 1
    return <int> (text.at - start)


cdef inline bint take_group_mark(Cursor* text, uint8_t mark) noexcept nogil:
    """Read what may stand between thousands: a space, an apostrophe, or the mark that is not `mark`."""
    cdef Cursor rest = text[0]
    if take(&rest, 0xC2) and take(&rest, 0xA0) or take(&rest, 0xE2) and take(&rest, 0x80) and take(&rest, 0xAF):
        text[0] = rest
        return True
    return take(text, 32) or take(text, 39) or mark and take(text, ord(".") if mark == b"," else ord(","))


cdef uint32_t read_number(Cursor text, uint8_t mark, Stamp* stamp) noexcept nogil:
    """Read 12, -1.5, 1,5 or 1e-3. With a known decimal `mark`, the other one may group thousands."""
    cdef Mantissa number = Mantissa(0, 0, False)
    cdef uint32_t found = traits.NUMBER
    cdef bint negative = take(&text, b"-"), below, comma, may_group, grouped = False
    cdef int whole, decimals = 0, exponent = 0
    if not negative:
        take(&text, b"+")
    cdef bint leading_zero = peek(&text) == b"0"
    whole = run_of_digits(&text, &number)
    while 1 <= whole <= 3 and take_group_mark(&text, mark):
        if run_of_digits(&text, &number) != 3:
            return traits.BAD_TIME
        grouped = True
    comma = peek(&text) == b","
    if take(&text, mark) if mark else take(&text, b".") or take(&text, b","):
        decimals = run_of_digits(&text, &number)
        if comma and not decimals:
            return traits.BAD_TIME
        may_group = decimals == 3 and 1 <= whole <= 3 and not (leading_zero or grouped) and text.at == text.end
        if may_group and not mark:
            found |= traits.COMMA_OR_GROUP if comma else traits.POINT_OR_GROUP
        elif not mark:
            found |= traits.COMMA if comma else traits.POINT
    if not whole and not decimals:
        return traits.BAD_TIME
    if take(&text, b"e") or take(&text, b"E"):
        below = take(&text, b"-")
        if not below:
            take(&text, b"+")
        if not is_digit(peek(&text)):
            return traits.BAD_TIME
        while is_digit(peek(&text)) and exponent < 1000:
            exponent = exponent * 10 + text.at[0] - 48
            text.at += 1
        decimals += exponent if below else -exponent
    if text.at != text.end:
        return traits.BAD_TIME
    decimals -= number.zeros
    shift_left(&number, -decimals)
    if number.huge or number.value > <uint64_t> INT64_MAX:
        return found | traits.HUGE
    stamp.major = -<int64_t> number.value if negative else <int64_t> number.value
    stamp.minor = max(decimals, 0) if number.value else 0
    return found


cdef uint32_t read_grouped(Cursor text, Stamp* stamp) noexcept nogil:
    """Read 1,234.5 or 1.234.567, where the grouping shows which mark is the decimal one."""
    cdef uint32_t found = read_number(text, b".", stamp) | traits.POINT
    if found & traits.BAD_TIME:
        found = read_number(text, b",", stamp) | traits.COMMA
    return traits.BAD_TIME if found & (traits.BAD_TIME | traits.HUGE) else found


cdef inline bint read_plain_integer(Cursor text, const uint8_t* limit, Stamp* stamp) noexcept nogil:
    """The quick way for up to 18 digits. It reads eight bytes at a time, but never past `limit`."""
    cdef int64_t value, more, length = text.end - text.at
    if length > 18 or limit - text.at < 8:
        return False
    value = digits_value(word_at(text.at), (length - 1) % 8 + 1)
    text.at += (length - 1) % 8 + 1
    while value >= 0 and text.at < text.end:
        more = digits_value(word_at(text.at), 8)
        value = value * 100000000 + more if more >= 0 else -1
        text.at += 8
    stamp.major = value
    return value >= 0


cdef inline bint split_seconds(Stamp* stamp, int decimals) noexcept nogil:
    """Turn a count of 10^-decimals seconds into seconds and nanoseconds."""
    while decimals > 9 and stamp.major % 10 == 0:
        stamp.major //= 10
        decimals -= 1
    if decimals > 9:
        return False
    cdef int64_t unit = power_of_ten(decimals)
    stamp.minor = <int32_t> (floor_mod(stamp.major, unit) * (BILLION // unit))
    stamp.major = floor_div(stamp.major, unit)
    return in_calendar(stamp.major)


def parse(Cells cells, notation, row_traits, stamps):
    """Fill `stamps` from the cells of the rows that are not skipped, and add to their traits."""
    cdef uint32_t* trait = u32(row_traits)
    cdef int64_t* major = i64(stamps.major)
    cdef int32_t* minor = i32(stamps.minor)
    cdef int16_t* swap = i16(stamps.swap)
    cdef bytes pattern_bytes = notation.pattern
    cdef const uint8_t* pattern = pattern_bytes
    cdef uint32_t order = notation.order, found = 0
    cdef uint8_t mark = notation.decimal_mark
    cdef int epoch = notation.epoch_decimals
    cdef bint numbers = not order and not pattern[0], dates = not mark and epoch < 0, date_last = False
    cdef Cursor text
    cdef Stamp stamp
    cdef int64_t i
    with nogil:
        for i in range(cells.count):
            if trait[i] & traits.SKIPPED:
                continue
            text = Cursor(cells.text + cells.start[i], cells.text + cells.end[i])
            stamp = Stamp(0, 0, 0)
            if pattern[0]:
                found = read_pattern(text, pattern, &stamp)
            elif numbers and read_plain_integer(text, cells.text + cells.size, &stamp):
                found = traits.NUMBER
            else:
                # No cell is both, so try first what the last one was.
                found = read_date(text, order, &stamp) if date_last else traits.BAD_TIME
                if found == traits.BAD_TIME:
                    stamp = Stamp(0, 0, 0)
                    found = read_number(text, mark, &stamp) if numbers else found
                    if found == traits.BAD_TIME and dates and not date_last:
                        found = read_date(text, order, &stamp)
                    if found == traits.BAD_TIME and numbers and not mark:
                        found = read_grouped(text, &stamp)
                    date_last = found & (traits.ZONED | traits.UNZONED)
            if epoch >= 0 and found != traits.BAD_TIME:
                if found & traits.HUGE or not split_seconds(&stamp, epoch + stamp.minor):
                    found = traits.BAD_TIME
                else:
                    found = traits.ZONED | traits.CLOCK | found & traits.COMMA_OR_GROUP
            trait[i] |= found
            major[i] = stamp.major
            # Pages that are never written take no memory.
            if stamp.minor:
                minor[i] = stamp.minor
            if stamp.swap:
                swap[i] = stamp.swap


def adopt(values, validity, int64_t offset, int decimals, uint32_t found, row_traits, stamps):
    """Fill `stamps` from int64 values that need no parsing, which all have the traits `found`.

    Unless they are numbers, the values count 10^-decimals seconds from 1970.
    """
    cdef const int64_t* value = i64(values)
    cdef const uint8_t* valid = u8(validity)
    cdef uint32_t* trait = u32(row_traits)
    cdef int64_t* major = i64(stamps.major)
    cdef int32_t* minor = i32(stamps.minor)
    cdef int64_t i, count = len(values)
    cdef Stamp stamp
    with nogil:
        for i in range(count):
            if not is_valid(valid, offset + i):
                trait[i] |= traits.EMPTY
            if trait[i] & traits.SKIPPED:
                continue
            stamp = Stamp(value[i], 0, 0)
            if found != traits.NUMBER and not split_seconds(&stamp, decimals):
                trait[i] |= traits.BAD_TIME
                continue
            trait[i] |= found
            major[i] = stamp.major
            if stamp.minor:
                minor[i] = stamp.minor


def refine(nanoseconds, stamps):
    """Take the fractions of stamps from the same times in nanoseconds, which may have wrapped round."""
    cdef const int64_t* wrapped = i64(nanoseconds)
    cdef const int64_t* major = i64(stamps.major)
    cdef int32_t* minor = i32(stamps.minor)
    cdef int64_t i
    for i in range(len(nanoseconds)):
        minor[i] = <int32_t> ((<uint64_t> wrapped[i] - <uint64_t> major[i] * BILLION) % BILLION)
