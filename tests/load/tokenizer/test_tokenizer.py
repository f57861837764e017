"""Quotes, clock times after dates, and picking columns."""

import pytest
from support import HEADER, edges, refusal

from evobfs.load.tokenizer._tokenizer import Tokenizer


def test_quoted_cells_across_blocks(any_block_size):
    content = HEADER + "x,y,0\n" * 5 + '"a\r\n""b"", c",b,1\n"Big" Jim,"#\n\n2",2\n'
    assert edges(content) == {("x", "y", 0), ('a\r\n"b", c', "b", 1), ('"Big" Jim', "#\n\n2", 2)}
    assert "line 12" in refusal(content + "a,b,soon\n")


@pytest.mark.parametrize("rest", ["b,c,2,ok\n", 'b,c,2,"ok"\n'])
def test_an_unclosed_quote_costs_one_row_at_most(rest, any_block_size):
    content = 'source,target,time,note\nx,y,1,\na,b,1,"oops\n' + rest
    assert "line 3: a quote" in refusal(content)
    assert edges(content, "--skip-bad-rows") == {("x", "y", 1), ("b", "c", 2)}


def test_dates_keep_their_clock_times():
    expected = {("a", "b", "2024-01-31T21:30:00")}
    assert edges("a b 2024-01-31 9:30 PM\n") == expected
    assert edges("a b 2024-01-31 9:30 p.m.\n") == expected
    assert edges("a b 2024-01-31 9 PM\n") == {("a", "b", "2024-01-31T21:00:00")}
    assert "zone's name" in refusal("a b 2024-01-31 21:30 CST\n")
    assert "milliseconds" in refusal(HEADER + "a,b,2024-01-31 21:30:00,123\n")
    assert edges("date time src dst\n2024-01-31 21:30:00 a b\n") == expected
    assert edges("Date,Time,From,To\n31/01/2024,21:30,a,b\n") == expected


@pytest.mark.parametrize("quote", ["", '"'], ids=["fast path", "general path"])
def test_any_number_of_columns_in_any_order(quote):
    records = ["abcdef", "uvwxyz", "ABCDEx", "123456"]
    text = "".join(",".join(quote + cell + quote for cell in record) + "\n" for record in records)
    tokenizer = Tokenizer(b",", 1)
    tokenizer.feed(text.encode(), final=True)
    columns, _, lines = tokenizer.read_rows(
        [5, 0, 3, 1, 4], header={0: b"a", 3: b"d"}, width=6, time_position=None, max_rows=10
    )
    assert {position: "".join(cells.to_list()) for position, cells in columns.items()} == {
        5: "z6",
        0: "u1",
        3: "x4",
        1: "v2",
        4: "y5",
    }
    assert list(lines) == [2, 4]
