"""Judges emitted.nmea against the track file t.csv, and steering.nmea against itself, with decoders that are not ours."""

import csv

import pyais
import pynmea2

rows = [row for row in csv.DictReader(open("t.csv")) if row["lat"]]


def assert_sailed(is_hers, lat, lon, knots):
    def apart(row):
        return abs(float(row["lat"]) - lat) + abs(float(row["lon"]) - lon)

    nearest = min(filter(is_hers, rows), key=apart)
    # AIS rounds to 1/600,000 of a degree, and pyais that to six decimals: 1.4e-6 at most, each way.
    assert apart(nearest) < 2.8e-6 and abs(float(nearest["speed_mps"]) * 3600 / 1852 - knots) < 0.06, nearest


lines = open("emitted.nmea", newline="").readlines()
assert all(line.endswith("\r\n") and len(line) <= 82 for line in lines)
own = [pynmea2.parse(line, check=True) for line in lines if line.startswith("$")]
assert {sentence.sentence_type for sentence in own} == {"RMC", "GGA", "HDT"} and len(own) > 180
for fix in own[::3]:
    assert_sailed(lambda row: row["id"] == "own", fix.latitude, fix.longitude, fix.spd_over_grnd)

messages = [message.decode() for message in pyais.IterMessages(line.encode() for line in lines if line.startswith("!"))]
names = {message.mmsi: message.shipname for message in messages if message.msg_type == 5}
assert names[199000000] == "CARRIER" and names[199000001] == "TROMS?*,$!\\ FISHER W", names
reports = [message for message in messages if message.msg_type == 1]
assert len(reports) > 120
for report in reports:
    is_target = report.mmsi == 199000000
    assert_sailed(lambda row: (row["id"] == "target") == is_target, report.lat, report.lon, report.speed)

orders = [pynmea2.parse(line, check=True) for line in open("steering.nmea")]
for apb, rmb, xte in zip(*[iter(orders)] * 3, strict=True):
    assert (apb.sentence_type, rmb.sentence_type, xte.sentence_type) == ("APB", "RMB", "XTE")
    assert apb.heading_to_dest_type == "T" and apb.heading_to_dest == rmb.dest_true_bearing
    assert apb.dir_steer == rmb.cte_correction_dir == xte.correction_dir
    if float(apb.cross_track_err_mag) > 0:
        turn = (float(apb.heading_to_dest) - float(apb.bearing_to_dest) + 180) % 360 - 180
        assert (turn > 0) == (apb.dir_steer == "R"), apb
