import json
import math
import re
import socket
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import isostat
from isostat import axis, body, constraint, design, plane, point

PACKAGE = Path(__file__).parents[1]


def hinge(id, height, x=0):
    return constraint(id, "revolute", ("frame", "door"), axis((x, 0, height), (0, 0, 1)))


def door(*hinges):
    return design([body("frame", grounded=True), body("door", label="Tür <b>門</b>")], hinges)


def codes(verdict):
    return [found["code"] for found in verdict.diagnostics]


@pytest.mark.parametrize(
    "example", re.findall(r"```python\n(.*?)```", (PACKAGE / "README.md").read_text(), re.DOTALL), ids=len
)
def test_the_readme_s_examples_print_what_they_say(example):
    run = subprocess.run([sys.executable, "-c", example], cwd=PACKAGE, capture_output=True, text=True, check=True)
    assert run.stdout.splitlines() == re.findall(r"print\(.*\)  # (.*)", example) != []


def test_diagnostics_come_and_go_as_in_the_report(client):
    document = client.open(door(hinge("lower", 0)))
    assert codes(document.wait()) == []
    added = document.add_constraint(hinge("upper", 200))
    assert (added["revision"], added["circuit"]) == (1, ["lower"])
    assert "over-defined" in codes(document.wait())
    assert sorted(document.verdict.diagnostics, key=str) == sorted(document.report()["diagnostics"], key=str)
    document.remove_constraint("upper")
    assert (document.wait().revision, document.verdict.dof, codes(document.verdict)) == (2, 1, [])


def test_a_callback_may_call_the_client_and_survives_its_own_failure(client, verdicts, caplog):
    opened = threading.Event()

    def on_verdict(verdict):
        opened.wait()
        verdicts((verdict.revision, document.report()["dof"]))
        raise RuntimeError("a fault in the plugin")

    document = client.open(door(), on_verdict=on_verdict)
    opened.set()
    assert verdicts.until(bool) == (0, 6)
    document.add_constraint(hinge("lower", 0))
    assert verdicts.until(bool) == (1, 1)
    assert "a fault in the plugin" in caplog.text


def test_the_builders_spell_what_the_server_reads(client):
    quarter_turn = {"w": 1, "x": 0, "y": 0, "z": 1}
    bodies = [body("table", grounded=True), body("cup", position=iter((0, 0, 7)), quaternion=quarter_turn)]
    above = constraint(
        "above", "point-plane-distance", ("cup", "table"), point((0, 0, 0)), plane((0, 0, 0), (0, 0, 1)), value=7
    )
    report = client.check(design(bodies, [above]))
    assert (report["placed"]["state"], report["dof"]) == ("assembled", 5)
    flat = design(
        [body("a"), body("b", angle=90)], [constraint("pin", "revolute", ("a", "b"), point((0, 0)))], dimension=2
    )
    assert client.check(flat)["dof"] == 1


def test_reads_and_fixes(client):
    document = client.open(door(hinge("lower", 0), hinge("upper", 200)))
    assert document.probe(hinge("third", 100))["effect"] == "redundant"
    assert len(document.motions()["motions"]) == 1
    assert len(document.read("circuits", constraint="upper")["circuits"]) == 4
    document.edit(document.explain("upper")["fixes"][0]["edits"])
    assert "over-defined" not in codes(document.wait())


def test_a_plan_is_one_edit(client):
    document = client.open(door(hinge("lower", 0), hinge("upper", 200)))
    assert document.explain("upper")["mustMatch"][0]["datum"] == "lower"
    document.edit(document.plan()["edits"])
    assert document.report()["summary"] == "1 degree of freedom"


def test_a_door_is_swept_and_dragged(client):
    document = client.open(door(hinge("lower", 0) | {"limits": {"turn": [-10, 90]}}))
    swept = document.sweep("lower")
    assert swept["range"] == pytest.approx([-10, 90], abs=1e-2)
    assert [stop["cause"] for stop in swept["stops"]] == ["limit", "limit"]
    frames = document.sweep("lower", "turn", start=0, end=30)["frames"]
    assert (frames[0]["at"], frames[-1]["at"]) == pytest.approx((0, 30))
    dragged = document.drag("door", (50, 0, 0), iter((60, 80, 0)))
    assert [*dragged["point"], dragged["distance"]] == pytest.approx([30, 40, 0, 50], abs=1e-2)
    with pytest.raises(isostat.Refused, match="slide"):
        document.sweep("lower", "slide")
    assert document.revision == 0


def test_the_copy_follows_every_kind_of_change(client, tmp_path):
    path = tmp_path / "door.isostat.json"
    path.write_text(json.dumps(door(hinge("lower", 0), hinge("upper", 200))))
    document = client.open(isostat.file(path))
    document.edit(
        [{"op": "updateConstraint", "constraint": hinge("lower", 5)}, {"op": "addBody", "body": body("knob")}]
    )
    assert document.design()["constraints"] == [hinge("lower", 5), hinge("upper", 200)]
    document.edit([{"op": "removeBody", "id": "door"}, {"op": "updateBody", "body": body("frame")}])
    assert document.design() == design([body("frame"), body("knob")])
    for other in (
        door(hinge("upper", 1), hinge("lower", 0)),
        door(hinge("lower", 0), hinge("upper", 1)),
        design(dimension=2),
    ):
        document.replace(other)
        assert document.design() == other


def test_a_refused_edit_changes_nothing(client):
    document = client.open(door())
    with pytest.raises(isostat.Refused, match="dor") as refusal:
        document.edit([{"op": "addBody", "body": body("knob")}, {"op": "removeBody", "id": "dor"}])
    assert refusal.value.data["place"].startswith("edits[1]")
    with pytest.raises(isostat.Refused, match="revision"):
        document.add_body(body("knob"), if_revision=7)
    with pytest.raises(ValueError, match="float"):
        document.add_constraint(hinge("lower", math.nan))
    assert (document.revision, document.design()) == (0, door())
    assert document.add_body(body("knob"), if_revision=0)["revision"] == 1


def test_a_message_past_the_limit_is_refused_by_name_and_nothing_is_lost():
    with isostat.spawn(flags=["--max-message-size", "4KiB"]) as client:
        document = client.open(door(hinge("lower", 0)))
        with pytest.raises(isostat.Refused, match="max-message-size"):
            document.add_body(body("knob", label="k" * 100_000))
        assert document.wait().dof == 1


def test_what_is_closed_says_so(client):
    with client.open(door(), uri="door") as document, pytest.raises(isostat.Refused, match="open already"):
        client.open(door(), uri="door")
    with pytest.raises(isostat.Error, match="closed"):
        document.report()
    reopened = client.open(door(), uri="door")
    client.close()
    with pytest.raises(isostat.Error, match="closed"):
        reopened.wait()


def test_a_missing_server_is_named(tmp_path):
    with pytest.raises(isostat.ServerNotFound, match="absent"):
        isostat.spawn(tmp_path / "absent")
    with socket.socket() as unheard, pytest.raises(isostat.ConnectionLost, match="cannot connect"):
        unheard.bind(("127.0.0.1", 0))
        isostat.connect(port=unheard.getsockname()[1])


def test_the_token(serve):
    port = serve(ISOSTAT_TOKEN="a token for this test").port
    with pytest.raises(isostat.Refused, match="token"):
        isostat.connect(port=port, token="another")
    with isostat.connect(port=port, token="a token for this test") as client:
        assert client.check(door())["dof"] == 6
