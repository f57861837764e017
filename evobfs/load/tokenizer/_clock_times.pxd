# Where whitespace is the delimiter, a clock time belongs to the date before it: 2024-01-31 9:30 PM is one cell.

from libc.stdint cimport int32_t, uint8_t
from libc.string cimport memchr, strchr, strlen, strncmp

from evobfs.base._kernel cimport is_digit
from evobfs.load.tokenizer._bytes cimport next_stop


cdef inline bint is_among(const uint8_t* word, int32_t length, const char* words) noexcept nogil:
    """Each of `words` is followed by a space."""
    cdef const char* at = words
    while at[0]:
        if strncmp(at, <const char*> word, length) == 0 and strlen(at) > <size_t> length and at[length] == b" ":
            return True
        at = strchr(at, b" ") + 1
    return False


cdef inline bint is_am_pm(const uint8_t* word, int32_t length) noexcept nogil:
    return is_among(word, length, b"AM PM am pm a.m. p.m. A.M. P.M. ")


cdef inline bint is_zone(const uint8_t* word, int32_t length) noexcept nogil:
    if length == 5 and (word[0] == b"+" or word[0] == b"-" and word[1] == b"0") and is_digit(word[2]):
        return True
    if length == 6 and word[0] in b"+-" and word[3] == b":":
        return True
    # Most of these are refused later, which is better than dropping them unseen.
    return is_among(
        word,
        length,
        b"Z UTC GMT BST WET WEST CET CEST EET EEST MSK IST JST KST HKT SGT AEST AEDT NZST NZDT "
        b"EST EDT CST CDT MST MDT PST PDT ",
    )


cdef inline bint looks_like_date(const uint8_t* text, int32_t start, int32_t end) noexcept nogil:
    cdef int32_t i, separators = 0
    for i in range(start, end):
        separators += text[i] in b"-/."
    return separators == 2 and is_digit(text[start]) and is_digit(text[end - 1])


cdef inline int32_t past_clock(const uint8_t* text, int32_t start) noexcept nogil:
    """Find the end of a clock time, with any AM, PM or zone after it. Returns `start` if none is here."""
    cdef const uint8_t* word
    cdef int32_t length, at = next_stop(text, start, b" ")
    cdef bint found = text[start + 1] == b":" or text[start + 2] == b":"
    while text[at] == b" ":
        word = text + at + 1
        length = next_stop(text, at + 1, b" ") - at - 1
        if memchr(word, 0, length):
            break
        if is_am_pm(word, length) and (found or at - start <= 2):
            found = True
        elif not (found and is_zone(word, length)):
            break
        at += 1 + length
    return at if found else start


cdef inline int32_t past_clock_of_date(const uint8_t* text, int32_t start, int32_t end, int32_t at) noexcept nogil:
    """If text[start:end] is an unquoted date and a clock time is `at`, find its end. Otherwise return `at`."""
    if end - start >= 6 and is_digit(text[at]) and text[end] != b'"' and looks_like_date(text, start, end):
        return past_clock(text, at)
    return at
