"""The live analysis and the fixes, with no interface."""

import FreeCAD
from workshop import Workshop

from isostat_freecad import editing, remedies, wording
from isostat_freecad.analyst import Analyst
from isostat_freecad.watch import Watch


class Watching(Workshop):
    def setUp(self):
        super().setUp()
        self.analyst = Analyst()
        self.watch = Watch(self.analyst)
        self.addCleanup(self.analyst.close)
        self.addCleanup(self.watch.close)

    def verdict(self):
        self.watch.follow(self.assembly)
        return self.until(lambda: self.watch.analysis, self.watch.step).outcome

    def assert_verdict(self, title, dof):
        verdict = self.verdict()
        self.assertEqual((wording.headline(verdict).title, verdict.dof), (title, dof), verdict)

    def remedies(self):
        culprit = remedies.culprit(self.verdict().diagnostics[0])
        return self.analyst.ask(lambda live: remedies.find(self.watch.analysis.design, culprit, live)).result()

    def test_the_excavator_has_four_degrees_of_freedom(self):
        self.open_excavator()
        self.assert_verdict("Under-defined", 4)

    def test_a_joint_a_duplicate_a_conflict_and_undo_each_change_the_verdict(self):
        self.door()
        steps = [
            (self.lower_hinge, ("Under-defined", 6), ("Under-defined", 1)),
            (self.upper_hinge, ("Under-defined", 1), ("Over-defined", 1)),
            (self.skew_hinge, ("Over-defined", 1), ("Conflicting", 1)),
        ]
        for add, before, after in steps:
            self.assert_verdict(*before)
            add()
            self.assertIsNone(self.watch.analysis, "an old verdict must not pass for current")
            self.assert_verdict(*after)
        for _, before, _ in reversed(steps):
            self.document.undo()
            self.assert_verdict(*before)
        self.document.redo()
        self.assert_verdict("Under-defined", 1)

    def test_a_change_that_the_design_does_not_show_is_not_sent(self):
        self.door()
        revision = self.verdict().revision
        self.document.Door.Label2 = "oak"
        self.assertEqual(self.verdict().revision, revision)
        self.document.Door.Label = "Oak door"
        self.assertEqual(self.verdict().revision, revision + 1)

    def assert_each_fix_is_one_step(self, broken):
        before, steps = self.verdict(), self.document.UndoCount
        offered = self.remedies()
        for remedy in offered:
            with self.subTest(remedy.description):
                editing.apply(self.assembly, remedy)
                self.assertNotIn(broken, [found["id"] for found in self.verdict().diagnostics])
                self.assertEqual(self.document.UndoCount, steps + 1)
                self.document.undo()
                self.assertEqual(self.verdict().diagnostics, before.diagnostics)
        return offered

    def test_the_fixes_of_a_duplicate(self):
        self.door()
        self.lower_hinge()
        self.upper_hinge()
        ball = next(remedy for remedy in self.remedies() if remedy.change == {"Upper": {"JointType": "Ball"}})
        self.assertIn({"Lower": {"Activated": False}}, [remedy.change for remedy in self.remedies()])
        editing.apply(self.assembly, ball)
        self.assertEqual((self.document.Upper.JointType, self.verdict().dof), ("Ball", 1))
        self.document.undo()
        self.assertEqual(self.document.Upper.JointType, "Revolute")
        self.assert_verdict("Over-defined", 1)

    def test_each_fix_of_a_conflict_is_one_undoable_step(self):
        self.door()
        self.joint("Gap", "Distance", "Frame.Face2", "Door.Face1", 5)
        self.joint("Wider", "Distance", "Frame.Face2", "Door.Face1", 8)
        changes = [remedy.change for remedy in self.assert_each_fix_is_one_step("conflict:Wider")]
        self.assertIn({"Wider": {"Distance": 5}}, changes)
        self.assertIn({"Gap": {"Distance": 8}}, changes)

    def test_an_angle_is_corrected(self):
        self.door()
        self.joint("Ajar", "Angle", "Frame.Face2", "Door.Face1", 30)
        self.joint("Wider", "Angle", "Frame.Face2", "Door.Face1", 50)
        changes = [remedy.change for remedy in self.assert_each_fix_is_one_step("conflict:Wider")]
        self.assertIn({"Wider": {"Distance": 30}}, changes)

    def test_a_fix_that_fails_changes_nothing(self):
        self.door()
        self.lower_hinge()
        steps = self.document.UndoCount
        with self.assertRaises(AttributeError):
            editing.apply(
                self.assembly,
                remedies.Remedy("Half: of it", {"Lower": {"JointType": "Ball"}, "Absent": {"Distance": 1}}),
            )
        self.assertEqual((self.document.Lower.JointType, self.document.UndoCount), ("Revolute", steps))

    def test_a_document_may_close_while_it_is_watched(self):
        self.door()
        self.verdict()
        FreeCAD.closeDocument(self.document.Name)
        self.assertIsInstance(self.verdict(), ReferenceError)
        self.open_excavator()
        self.assert_verdict("Under-defined", 4)
