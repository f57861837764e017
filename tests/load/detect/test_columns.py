"""Which columns are the source, the target and the time."""

import random
import re

import pytest
from support import answer, edges, on, refusal


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("SRC,DST,TS", "a,b,1"),
        ("t,j,i", "1,b,a"),
        ("s,t,time", "a,b,1"),
        ("Recipient,Sender,Date", "b,a,1"),
        ("to_address,value,from_address,block_timestamp", "b,5,a,1"),
        ("node2,node1,Time (s)", "b,a,1"),
        ("source,sender_id,receiver_id,created_at", "web,a,b,1"),
        ("cited,citing,year,weight", "b,a,1,7"),
        ("from,to,time,year", "a,b,1,2020"),
        ("who,whom,timestamp", "a,b,1"),
        ("source,target,tick", "a,b,1"),
        ("quelle,ziel,zeit", "a,b,1"),
    ],
)
def test_names(header, row):
    assert edges(f"{header}\n{row}\n") == {("a", "b", 1)}


@pytest.mark.parametrize(
    "content",
    [
        "source,target,weight\na,b,1\n",
        "source,target,start_time,end_time\na,b,1,2\n",
        "source,target,year,month,day\na,b,2020,1,2\n",
        "src_ip,dst_ip,src_port,dst_port,time\na,b,80,81,1\n",
        "source,target,time,date\na,b,35,2024-01-01\n",
        "source,target,travel_time,departure\na,b,30,2024-01-01\n",
        "source,target,date,time\na,b,20200101,1000\n",
        "sender,from_country,payee,to_country,date\na,US,b,UK,2020-01-01\n",
        "a likes b 2020-01-01\nb knows c 2020-01-02\nc likes a 2020-01-03\n",
        "a b 7 2\nb c 3 9\nc d 5 4\n",
    ],
)
def test_what_cannot_be_told_is_refused_with_an_option_that_works(content):
    option = re.search(r"--columns (\S+)$", refusal(content).strip())[1]
    assert answer(content, "info", "--columns", option)["rows"] == content.count("\n") - ("," in content)


@pytest.mark.parametrize("content", ["source,target\na,b\n", "1 2\n2 3\n", "% asym positive\n1 2 5\n2 3 1\n"])
def test_a_file_without_times(content):
    assert "too few" in refusal(content)


@pytest.mark.parametrize(
    "layout",
    [
        "{s} {t} {time}",
        "{time} {s} {t}",
        "{s} {t} {weight} {time}",
        "{s} {t} {time} {weight}",
        "{time} {s} {t} 1A 2B",
    ],
)
@pytest.mark.parametrize(("start", "shuffled"), [(20, False), (1_300_000_000, False), (1_300_000_000, True)])
def test_layouts_without_a_header(layout, start, shuffled):
    draw = random.Random(1)
    # The first rows show nothing: one source, one weight, and targets that are never sources.
    rows = [("1", str(500 + i), start + 20 * i) for i in range(150)]
    rows += [(*map(str, draw.sample(range(1, 300), 2)), start + 20 * i) for i in range(150, 2000)]
    weights = [1] * 150 + [draw.randint(-5, 5) for _ in rows]
    if shuffled:
        draw.shuffle(rows)
    content = "".join(
        layout.format(s=s, t=t, time=time, weight=w) + "\n" for (s, t, time), w in zip(rows, weights, strict=False)
    )
    assert edges(content) == set(rows)
    assert on(content, "active").err.count("--columns") == 1


@pytest.mark.parametrize("layout", ["{time} {s} {t}", "{s} {t} {weight} {large}", "{s} {epoch} {t}"])
def test_layouts_with_subtler_signs(layout):
    draw, content, expected = random.Random(2), "", set()
    for row in range(2000):
        s, t = map(str, draw.sample(range(1, 100), 2))
        times = {"time": row // 100 + 1, "large": draw.randrange(10**5), "epoch": 1_600_000_000 + row}
        content += layout.format(s=s, t=t, weight=draw.randint(1, 5), **times) + "\n"
        expected |= {(s, t, time) for name, time in times.items() if name in layout}
    assert edges(content) == expected


def test_a_few_small_numbers_are_source_target_time():
    assert edges("1 2 1\n1 3 2\n2 3 3\n") == {("1", "2", 1), ("1", "3", 2), ("2", "3", 3)}


def test_plain_names_need_no_note():
    assert on("time,source,target,weight\n1,a,b,2\n", "active").err == ""


@pytest.mark.parametrize(
    ("columns", "words"),
    [("1,1,3", "twice"), ("1,2,9", "no column '9'"), ("a,b,c", "2 columns named"), ("1,2", "three")],
)
def test_wrong_columns(columns, words):
    assert words in refusal("a,b,c,c\nx,y,1,2\n", "active", "--columns", columns)
