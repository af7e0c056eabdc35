//! OndselSolver's `.asmt`: an outline of keys, each with its value on the deeper lines after it.

use std::collections::HashMap;

use glam::{DMat3, DVec3};
use itertools::Itertools;

use super::{
    Content, Files, Format, Import, Location, ReadError, Reader, Span,
    assembly::{Assembly, BodyIndex, Frame, Item, Relation, State, from_axes, numbers},
};
use crate::geometry::Isometry;

pub(super) const READER: Reader = Reader { format: Format("ASMT"), endings: &[".asmt"], recognises, read };

fn recognises(content: Content) -> bool {
    let text = content.text.trim_start_matches('\u{feff}').trim_start();
    text.starts_with("OndselSolver") || text.starts_with("freeCAD: 3D CAD")
}

fn read(content: Content, files: &mut Files) -> Result<Import, ReadError> {
    let lines = lines(content.text);
    let start = lines.iter().position(|line| line.text == "Assembly");
    let root = Entry(&lines[start.ok_or_else(|| ReadError::new("the line 'Assembly' is missing"))?..]);
    // It follows the joints, so without it some may have been cut off.
    root.required("ForceTorques")?;

    let mut model = Model { assembly: Assembly::new(files.options.limits), markers: HashMap::new() };
    let name = root.value("Name");
    let ground = model.assembly.world(&root.item(if name.is_empty() { "Assembly" } else { name }))?;
    model.add_markers(root, ground, &format!("/{name}"))?;
    for part in root.required("Parts")?.children() {
        let body = model.assembly.add_body(&part.item(part.value("Name")), part.pose()?)?;
        model.add_markers(part, body, &format!("/{name}/{}", part.value("Name")))?;
        files.spend(name.len() * part.0.len())?;
    }
    let sets = root.required("ConstraintSets")?;
    for joint in sets.required("Joints")?.children().chain(sets.list("GeneralConstraintSets")) {
        model.add_joint(joint)?;
    }
    model.assembly.finish()
}

struct Model {
    assembly: Assembly,
    /// By path.
    markers: HashMap<String, Frame>,
}

impl Model {
    fn add_markers(&mut self, owner: Entry, body: BodyIndex, path: &str) -> Result<(), ReadError> {
        for point in owner.list("RefPoints") {
            let pose = point.pose()?;
            for marker in point.list("Markers") {
                let frame = Frame { body, local: pose * marker.pose()? };
                self.markers.entry(tidy(&format!("{path}/{}", marker.value("Name")))).or_insert(frame);
            }
        }
        Ok(())
    }

    fn marker(&self, joint: Entry, key: &str) -> Result<Frame, ReadError> {
        let path = joint.value(key);
        let (entry, frame) = (joint.required(key)?, self.markers.get(&tidy(path)));
        frame
            .copied()
            .ok_or_else(|| entry.children().next().unwrap_or(entry).error(format!("there is no marker '{path}'")))
    }

    fn add_joint(&mut self, joint: Entry) -> Result<(), ReadError> {
        let (kind, name) = (joint.key(), joint.value("Name"));
        let item = joint.item(if name.is_empty() { kind } else { name });
        let [i, j] = ["MarkerI", "MarkerJ"].map(|key| self.marker(joint, key));
        let Some(relation) = relation(joint)? else {
            let why = match kind {
                "ScrewJoint" => "is a screw coupling".into(),
                "RackPinionJoint" => "is a rack and pinion".into(),
                "GearJoint" => "is a gear coupling".into(),
                "CurveCurveContact" => "is a cam contact".into(),
                _ => format!("is a {kind}, which is not known"),
            };
            let bodies: Vec<_> = [i, j].into_iter().flatten().map(|frame| frame.body).collect();
            self.assembly.leave_out(&item, &why, &bodies);
            return Ok(());
        };
        self.assembly.join(&item, relation, [i?, j?], State::Active)?;
        if relation == Relation::ConstantVelocity {
            let what =
                "is a constant-velocity joint, and is taken as the universal joint that moves alike as it stands";
            self.assembly.assume(&item, what, &[]);
        }
        Ok(())
    }
}

fn relation(joint: Entry) -> Result<Option<Relation>, ReadError> {
    let number = |key| joint.get(key).map_or(Ok(0.0), |entry| entry.numbers().map(|[number]| number));
    Ok(Some(match joint.key() {
        "FixedJoint" => Relation::Fixed,
        "RevoluteJoint" => Relation::Revolute,
        "TranslationalJoint" => Relation::Slider,
        "CylindricalJoint" => Relation::Cylindrical,
        "SphericalJoint" => Relation::Ball,
        "UniversalJoint" => Relation::Universal,
        "ConstantVelocityJoint" => Relation::ConstantVelocity,
        "NoRotationJoint" => Relation::NoRotation,
        "ParallelAxesJoint" => Relation::Parallel,
        "PerpendicularJoint" => Relation::Perpendicular,
        "AngleJoint" => Relation::Angle { radians: number("theIzJz")? },
        "PlanarJoint" => Relation::Planar { offset: number("offset")? },
        "LineInPlaneJoint" => Relation::LineInPlane { offset: number("offset")? },
        "PointInPlaneJoint" => Relation::PointInPlane { offset: number("offset")? },
        "PointInLineJoint" => Relation::PointFromAxis { distance: 0.0 },
        "SphSphJoint" => Relation::PointFromPoint { distance: number("distanceIJ")? },
        "CylSphJoint" => Relation::PointFromAxis { distance: number("distanceIJ")? },
        "RevCylJoint" => Relation::AxisFromAxis { distance: number("distanceIJ")? },
        "RevRevJoint" => Relation::DoubleHinge { distance: number("distanceIJ")? },
        _ => return Ok(None),
    }))
}

/// A marker's path without the blanks that a name's own line loses.
fn tidy(path: &str) -> String {
    path.split('/').map(str::trim).join("/")
}

struct Line<'a> {
    indent: usize,
    text: &'a str,
    span: Span,
}

/// The lines that are not blank, up to the simulation's output.
fn lines(text: &str) -> Vec<Line<'_>> {
    let with_starts = text.split_inclusive(['\n', '\r']).scan(0, |end, line| {
        *end += line.len();
        Some((*end - line.len(), line))
    });
    let lines = with_starts.map(|(start, line)| {
        let (indent, text) = (line.len() - line.trim_start().len(), line.trim());
        Line { indent, text, span: start + indent..start + indent + text.len() }
    });
    lines
        .take_while(|line| (line.indent, line.text) != (0, "TimeSeries"))
        // A note's own line breaks are not indented.
        .filter(|line| !line.text.is_empty() && (line.indent > 0 || line.text == "Assembly"))
        .collect()
}

/// A key's line and the deeper ones after it.
#[derive(Clone, Copy)]
struct Entry<'a>(&'a [Line<'a>]);

impl<'a> Entry<'a> {
    fn key(self) -> &'a str {
        self.0[0].text
    }

    fn children(self) -> impl Iterator<Item = Self> {
        let mut rest = &self.0[1..];
        std::iter::from_fn(move || {
            let (first, others) = rest.split_first()?;
            let length = 1 + others.iter().take_while(|line| line.indent > first.indent).count();
            rest.split_off(..length).map(Self)
        })
    }

    fn get(self, key: &str) -> Option<Self> {
        self.children().find(|child| child.key() == key)
    }

    fn required(self, key: &str) -> Result<Self, ReadError> {
        self.get(key).ok_or_else(|| self.error(format!("'{}' has no '{key}'; is the file cut short?", self.key())))
    }

    fn list(self, key: &str) -> impl Iterator<Item = Self> {
        self.get(key).into_iter().flat_map(Self::children)
    }

    fn value(self, key: &str) -> &'a str {
        self.list(key).next().map_or("", Self::key)
    }

    fn numbers<const N: usize>(self) -> Result<[f64; N], ReadError> {
        let rows =
            self.0[1..].iter().map(|line| numbers(line.text).map_err(|why| ReadError::at(line.span.clone(), why)));
        let found: Vec<_> = rows.flatten_ok().try_collect()?;
        let count = found.len();
        found.try_into().map_err(|_| self.error(format!("'{}' has {count} numbers, and needs {N}", self.key())))
    }

    fn pose(self) -> Result<Isometry, ReadError> {
        let matrix = self.required("RotationMatrix")?;
        let rotation = from_axes(DMat3::from_cols_array(&matrix.numbers()?).transpose());
        let rotation = rotation.ok_or_else(|| matrix.error("this matrix is not a rotation".into()))?;
        Ok(Isometry { rotation, translation: DVec3::from(self.required("Position3D")?.numbers::<3>()?) })
    }

    fn item(self, name: &str) -> Item {
        let (first, last) = (&self.0[0].span, &self.0[self.0.len() - 1].span);
        Item::new(name, Some(Location { whole: first.start..last.end, name: first.clone() }))
    }

    fn error(self, message: String) -> ReadError {
        ReadError::at(self.0[0].span.clone(), message)
    }
}
