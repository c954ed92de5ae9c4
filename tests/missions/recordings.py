"""Judges r.mcap, x.gpx and example.out against the track file t.csv, with readers that are not ours."""

import collections
import csv
import json

import gpxpy
import jsonschema
from mcap.reader import NonSeekingReader, SeekingReader

rows = {(float(row["t_s"]), row["id"]): row for row in csv.DictReader(open("t.csv"))}

for kind in SeekingReader, NonSeekingReader:
    counts, validators = collections.Counter(), {}
    for schema, channel, message in kind(open("r.mcap", "rb"), validate_crcs=True).iter_messages():
        data = json.loads(message.data)
        validators.setdefault(schema.id, jsonschema.Draft7Validator(json.loads(schema.data))).validate(data)
        counts[channel.id] += 1
        if channel.topic == "/fix/own":
            row = rows[message.log_time / 1e9, "own"]
            assert schema.name == "foxglove.LocationFix"
            assert abs(data["latitude"] - float(row["lat"])) + abs(data["longitude"] - float(row["lon"])) < 2e-7
    reader = SeekingReader(open("r.mcap", "rb"))
    assert counts == reader.get_summary().statistics.channel_message_counts and len(counts) == 10, counts

assert [record.metadata for record in reader.iter_metadata()] == [{"format_version": "1"}]
assert len(list(reader.iter_messages(topics=["/fix/own"], starting_at=60e9, ending_before=70e9))) == 10

printed = [line.split(",") for line in open("example.out")]
assert len(printed) == sum(row["lat"] != "" and row["id"] != "own" for row in rows.values())
for time, name, east, north in printed:
    row = rows[float(time), "target" if name == "carrier" else name]
    assert abs(float(east) - float(row["east_m"])) + abs(float(north) - float(row["north_m"])) < 0.0021

own = gpxpy.parse(open("x.gpx")).tracks[0].segments[0].points
for point in own:
    assert abs(point.latitude - float(rows[(point.time - own[0].time).total_seconds(), "own"]["lat"])) < 1e-7
