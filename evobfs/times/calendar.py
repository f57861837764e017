"""The range of dates, years 1 to 9999, in seconds from the Unix epoch. Kernels use _calendar.pxd."""

from datetime import date

DAY = 86400
EPOCH = date(1970, 1, 1)
FIRST_SECOND = (date.min - EPOCH).days * DAY
END_SECOND = ((date.max - EPOCH).days + 1) * DAY  # the first one after the range
