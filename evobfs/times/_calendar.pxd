# The Gregorian calendar, as days since 1970-01-01. Python code uses calendar.py.

from libc.stdint cimport int64_t

ctypedef struct Date:
    int year, month, day

cdef enum:
    DAY = 86400
    BILLION = 1000000000
    FIRST_DAY = -719162  # 0001-01-01
    LAST_DAY = 2932896  # 9999-12-31


cdef inline int64_t floor_div(int64_t value, int64_t divisor) noexcept nogil:
    return value // divisor - (value % divisor < 0)


cdef inline int64_t floor_mod(int64_t value, int64_t divisor) noexcept nogil:
    return value % divisor + (divisor if value % divisor < 0 else 0)


cdef inline int64_t power_of_ten(int exponent) noexcept nogil:
    cdef int64_t power = 1
    while exponent > 0:
        power *= 10
        exponent -= 1
    return power


cdef inline bint in_calendar(int64_t seconds) noexcept nogil:
    return <int64_t> FIRST_DAY * DAY <= seconds < (<int64_t> LAST_DAY + 1) * DAY


cdef inline bint is_leap(int year) noexcept nogil:
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


cdef inline bint exists(int year, int month, int day) noexcept nogil:
    if not (1 <= year <= 9999 and 1 <= month <= 12 and day >= 1):
        return False
    if month == 2:
        return day <= (29 if is_leap(year) else 28)
    return day <= (30 if month in (4, 6, 9, 11) else 31)


cdef inline int days_of(int year, int month, int day) noexcept nogil:
    cdef int past = year - 1
    # The months before this one, as if February had 30 days, less what it lacks.
    cdef int in_year = (367 * month - 362) // 12 - (2 - is_leap(year) if month > 2 else 0)
    return FIRST_DAY + past * 365 + past // 4 - past // 100 + past // 400 + in_year + day - 1


cdef inline int weekday_of(int days) noexcept nogil:
    """From 1 for Monday to 7 for Sunday."""
    return <int> floor_mod(days + 3, 7) + 1


cdef inline int first_iso_monday(int year) noexcept nogil:
    """Week 1 is the week of 4 January."""
    cdef int fourth = days_of(year, 1, 4)
    return fourth - weekday_of(fourth) + 1


cdef inline Date date_of(int64_t days) noexcept nogil:
    cdef Date date
    # Both estimates are right or one too low.
    date.year = <int> max(1, (days - FIRST_DAY - 1) * 400 // 146097 + 1)
    date.year += days >= days_of(date.year + 1, 1, 1)
    date.month = <int> (days - days_of(date.year, 1, 1)) // 31 + 1
    date.month += date.month < 12 and days >= days_of(date.year, date.month + 1, 1)
    date.day = <int> (days - days_of(date.year, date.month, 1)) + 1
    return date
