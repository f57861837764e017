"""Columns in the names of folders."""

from support import edges, write_files


def test_the_time_may_be_a_partition(tmp_path):
    write_files(
        tmp_path,
        {
            "ts=2024-01-02 09%3A30/p.csv": "src,dst\na,b\n",
            "ts=__HIVE_DEFAULT_PARTITION__/p.csv": "src,dst\nx,y\n",
        },
    )
    assert edges(tmp_path) == {("a", "b", "2024-01-02T09:30:00")}


def test_partitions_by_year_month_and_day_make_a_date(tmp_path):
    assert edges(write_files(tmp_path, {"year=2024/month=1/day=2/p": "src,dst\na,b\n"})) == {("a", "b", "2024-01-02")}


def test_a_time_in_the_file_outranks_its_partition(tmp_path):
    write_files(tmp_path, {"dt=2024-01-01/license_plates.csv": "src,dst,event_time\na,b,2024-01-01 09:30\n"})
    assert edges(tmp_path) == {("a", "b", "2024-01-01T09:30:00")}
