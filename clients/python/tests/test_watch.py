import pytest

import isostat
from isostat import body, constraint, design, sketch

GROUND = body("ground", grounded=True)
LOOSE = design([GROUND, body("arm")])
HINGED = design([GROUND, body("door")], [constraint("hinge", "revolute", ("ground", "door"))])


def test_a_watcher_only_reads_and_follows_the_uri(remote, verdicts):
    (owner, _), (other, _) = remote(), remote()
    first = owner.open(LOOSE, uri="shared", shared=True)
    watched = other.join("shared", watch=True, on_verdict=verdicts)
    first.add_body(body("leg"))
    assert verdicts.until(lambda verdict: verdict.dof == 12).diagnostics
    with pytest.raises(isostat.Refused, match="watch"):
        watched.add_body(body("mine"))

    first.close()
    assert verdicts.until(lambda verdict: verdict.dof is None).summary == "Not analysed: 'shared' is no longer shared"
    with pytest.raises(isostat.Refused, match="no longer shared"):
        watched.wait()

    second = owner.open(HINGED, uri="shared", shared=True)
    assert verdicts.until(lambda verdict: verdict.dof == 1) == second.wait() == watched.wait()
    assert (watched.revision, watched.design()) == (0, second.design())


def test_after_a_crash_a_watcher_waits_for_the_owner(server, remote, verdicts):
    (owner, relay), (other, _) = remote(), remote()
    document = owner.open(HINGED, uri="shared", shared=True)
    other.join("shared", watch=True, on_verdict=verdicts).wait()
    relay.is_up.clear()
    server.crash()
    verdicts.until(lambda verdict: verdict.dof is None)
    relay.is_up.set()
    document.add_body(body("arm"))
    assert verdicts.until(lambda verdict: verdict.revision == 1).dof == 7


def test_a_watcher_keeps_no_sketch_open(remote, verdicts):
    (owner, _), (other, _) = remote(), remote()
    document = owner.open_sketch(sketch.sketch([sketch.point("p", (1, 2))]), uri="shared", shared=True)
    assert other.join_sketch("shared", watch=True, on_verdict=verdicts).wait().dof == 2
    document.close()
    assert "no longer shared" in verdicts.until(lambda verdict: verdict.dof is None).summary
