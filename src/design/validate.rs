//! The rules that a well-formed design must also meet. Each error's place is relative to the item checked.

use std::collections::{HashMap, HashSet};

use super::{
    Body, Condition, Constraint, Coordinates, Design, Element, FORMAT_VERSION, Invalid, Kind, Limits, Measure, Note,
    Pose, Quaternion, Space,
};

/// Products of larger numbers would overflow.
const LARGEST: f64 = 1e50;

/// The sine of the least angle between a reference and its direction.
const LEAST_SINE: f64 = 1e-6;

/// Fails with the formatted cause, at `key` if one is given, unless the condition holds.
macro_rules! require {
    ($holds:expr, $(at $key:literal,)? $cause:literal $(, $argument:expr)*) => {{
        let holds: bool = $holds;
        if !holds {
            return Err(Invalid::new(format!($cause $(, $argument)*))$(.within($key))?);
        }
    }};
}

pub(super) fn version(version: u32) -> Result<(), Invalid> {
    require!(version > 0, at "version", "format versions start at 1");
    require!(
        version <= FORMAT_VERSION,
        at "version",
        "format version {version} is newer than this isostat, which reads up to version {FORMAT_VERSION}; upgrade it"
    );
    Ok(())
}

impl Design {
    /// Where the bodies move, if `dimension` and `frame` agree on it.
    pub(crate) fn space(&self) -> Result<Space, Invalid> {
        match (self.dimension, self.frame) {
            (Some(2), None) => Ok(Space::Planar),
            (Some(3), None) => Ok(Space::Spatial),
            (Some(other), None) => Err(Invalid::new(format!("must be 2 or 3, not {other}")).within("dimension")),
            (None, Some([0, _])) => Err(Invalid::new("a must be at least 1").within("frame")),
            (None, Some([a, b])) => Ok(Space::Abstract { a: a as usize, b: b as usize }),
            (Some(_), Some(_)) => Err(Invalid::new("give 'dimension' or 'frame', not both").within("frame")),
            (None, None) => Err(Invalid::new("the key 'dimension' is missing")),
        }
    }

    /// Validates the whole design. Returns its space, and for each constraint the indices of its two bodies.
    pub(crate) fn resolve(&self, limits: &Limits) -> Result<(Space, Vec<[u32; 2]>), Invalid> {
        let space = self.validate_header(limits)?;
        let mut index_of = HashMap::with_capacity(self.bodies.len());
        for (index, body) in self.bodies.iter().enumerate() {
            let placed = |error: Invalid| error.in_item("bodies", index);
            body.validate(space).map_err(placed)?;
            if index_of.insert(body.id.as_str(), index as u32).is_some() {
                return Err(placed(Invalid::repeated("body", &body.id)));
            }
        }
        let mut seen = HashSet::with_capacity(self.constraints.len());
        let mut ends = Vec::with_capacity(self.constraints.len());
        let mut rows = 0;
        for (index, constraint) in self.constraints.iter().enumerate() {
            let placed = |error: Invalid| error.in_item("constraints", index);
            constraint.validate(space).map_err(placed)?;
            if !seen.insert(constraint.id.as_str()) {
                return Err(placed(Invalid::repeated("constraint", &constraint.id)));
            }
            let end = |side: usize| {
                let id = constraint.bodies[side].as_str();
                let unknown = || Invalid::unknown("body", id, index_of.keys().copied()).in_item("bodies", side);
                index_of.get(id).copied().ok_or_else(|| placed(unknown()))
            };
            ends.push([end(0)?, end(1)?]);
            rows += constraint.row_count(space);
        }
        limits.admit_rows(rows).map_err(|error| error.within("constraints"))?;
        Ok((space, ends))
    }

    fn validate_header(&self, limits: &Limits) -> Result<Space, Invalid> {
        version(self.version)?;
        let space = self.space()?;
        if let Space::Abstract { a, b } = space {
            limits.admit_frame(a + b).map_err(|error| error.within("frame"))?;
        }
        limits.admit_bodies(self.bodies.len()).map_err(|error| error.within("bodies"))?;
        let tolerance = self.tolerance();
        require!((1e-12..=0.1).contains(&tolerance), at "tolerance", "must be from 1e-12 to 0.1, not {tolerance}");
        distinct_notes("notModelled", &self.not_modelled)?;
        distinct_notes("assumed", &self.assumed)?;
        Ok(space)
    }
}

fn distinct_notes(key: &str, notes: &[Note]) -> Result<(), Invalid> {
    let mut seen = HashSet::new();
    match notes.iter().position(|note| !seen.insert(&note.id)) {
        Some(index) => Err(Invalid::repeated("note", &notes[index].id).in_item(key, index)),
        None => Ok(()),
    }
}

impl Body {
    pub(crate) fn validate(&self, space: Space) -> Result<(), Invalid> {
        require!(!self.id.is_empty(), at "id", "an id cannot be empty");
        self.pose.as_ref().map_or(Ok(()), |pose| pose.validate(space).map_err(|error| error.within("pose")))
    }
}

impl Pose {
    fn validate(&self, space: Space) -> Result<(), Invalid> {
        point(self.position, space).map_err(|error| error.within("position"))?;
        if let Some(Quaternion { w, x, y, z }) = self.quaternion {
            require!(space == Space::Spatial, at "quaternion", "only a 3D pose has a quaternion; in 2D give 'angle'");
            nonzero(&[w, x, y, z], "a quaternion").map_err(|error| error.within("quaternion"))?;
        }
        if let Some(angle) = self.angle {
            require!(space == Space::Planar, at "angle", "only a 2D pose has an angle; in 3D give 'quaternion'");
            bounded(&[angle]).map_err(|error| error.within("angle"))?;
        }
        Ok(())
    }
}

impl Constraint {
    /// Checks all but whether its id is new and its bodies exist.
    pub(crate) fn validate(&self, space: Space) -> Result<(), Invalid> {
        let Self { id, kind, bodies: [first, second], .. } = self;
        require!(!id.is_empty(), at "id", "an id cannot be empty");
        require!(first != second, at "bodies", "'{id}' joins '{first}' to itself; it needs two different bodies");
        match space {
            Space::Planar => require!(kind.exists_in(space), at "kind", "'{kind}' exists only in 3D"),
            _ => require!(kind.exists_in(space), at "kind", "a design with 'frame' has only 'angular' and 'blind'"),
        }
        self.validate_value(space).map_err(|error| error.within("value"))?;
        self.validate_row(space).map_err(|error| error.within("row"))?;
        for (side, element) in self.geometry.iter().flat_map(|pair| pair.iter().enumerate()) {
            self.validate_element(element, side, space).map_err(|error| error.in_item("geometry", side))?;
        }
        Ok(())
    }

    fn validate_value(&self, space: Space) -> Result<(), Invalid> {
        let Some(value) = self.value else {
            require!(self.kind != Kind::Screw || self.geometry.is_none(), "a screw needs its advance per turn");
            return Ok(());
        };
        bounded(&[value])?;
        match self.kind.measure(space) {
            Some(Measure::Distance) => {
                require!(value >= 0.0, "a distance is never negative; the side is the one on which the bodies stand");
            }
            Some(Measure::Degrees { most }) => {
                require!((0.0..=most).contains(&value), "the angle must be from 0 to {most} degrees, not {value}");
            }
            Some(Measure::Lead) => {}
            None => require!(value == 0.0, "'{}' takes no value; use a distance or an angle kind", self.kind),
        }
        Ok(())
    }

    fn validate_row(&self, space: Space) -> Result<(), Invalid> {
        let Some(row) = &self.row else { return Ok(()) };
        let (a, b) = space.frame();
        require!(matches!(self.kind, Kind::Angular | Kind::Blind), "only 'angular' and 'blind' take a row");
        require!(row.len() == a + b, "expected {} numbers, found {}", a + b, row.len());
        let rotation_only = row[a..].iter().all(|&x| x == 0.0);
        require!(self.kind == Kind::Blind || rotation_only, "an angular row must be zero in its last {b} numbers");
        nonzero(row, "a row")
    }

    fn validate_element(&self, element: &Element, side: usize, space: Space) -> Result<(), Invalid> {
        let (kind, conditions) = (self.kind, self.conditions(space));
        point(element.point, space).map_err(|error| error.within("point"))?;
        direction(element.direction, space).map_err(|error| error.within("direction"))?;
        direction(element.reference, space).map_err(|error| error.within("reference"))?;

        let needs_point = conditions.iter().any(|&c| !c.is_angular() && c != Condition::BlindRow);
        let needs_direction = conditions.iter().any(|c| c.needs_direction()[side]);
        let needs_reference = side == 0 && conditions.contains(&Condition::InSlot);
        require!(!needs_point || element.point.is_some(), "'{kind}' needs a 'point' here");
        require!(!needs_direction || element.direction.is_some(), "'{kind}' needs a 'direction' here");
        require!(!needs_reference || element.reference.is_some(), "'{kind}' needs a 'reference' here, along the slot");

        let reads_reference = needs_reference || (space == Space::Spatial && conditions.contains(&Condition::NoTurn));
        if let (true, Some(direction), Some(reference)) = (reads_reference, element.direction, element.reference) {
            let across = direction.unit().cross(reference.unit()).length() > LEAST_SINE;
            require!(across, at "reference", "the reference must lie across the direction, not along it");
        }
        Ok(())
    }
}

fn point(coordinates: Option<Coordinates>, space: Space) -> Result<(), Invalid> {
    let Some(values) = coordinates.as_ref().map(Coordinates::as_slice) else { return Ok(()) };
    let dimension = space.dimension().ok_or_else(|| Invalid::new("a design with 'frame' has no coordinates"))?;
    require!(values.len() == dimension, "a {dimension}D design needs {dimension} coordinates, not {}", values.len());
    bounded(values)
}

fn direction(coordinates: Option<Coordinates>, space: Space) -> Result<(), Invalid> {
    point(coordinates, space)?;
    coordinates.map_or(Ok(()), |direction| nonzero(direction.as_slice(), "a direction"))
}

fn bounded(values: &[f64]) -> Result<(), Invalid> {
    let within_bounds = values.iter().all(|x| x.abs() <= LARGEST);
    require!(within_bounds, "numbers must be finite and no larger than {LARGEST:e}");
    Ok(())
}

fn nonzero(values: &[f64], what: &str) -> Result<(), Invalid> {
    require!(values.iter().any(|x| x.is_normal()), "{what} cannot be zero");
    bounded(values)
}

#[cfg(test)]
mod tests {
    use super::*;

    const DOOR: &str = r#"{"version": 1, "dimension": 3, "bodies": [{"id": "frame", "grounded": true}, {"id": "door"}],
        "constraints": [{"id": "hinge", "kind": "revolute", "bodies": ["frame", "door"], "geometry":
            [{"point": [0, 0, 5], "direction": [0, 0, 1]}, {"point": [0, 0, 4], "direction": [0, 0, 2]}]}]}"#;

    #[track_caller]
    fn check(from: &str, to: &str, expected: &str) {
        let text = DOOR.replacen(from, to, 1);
        let refusal = Design::from_json(&text).and_then(|design| design.resolve(&Limits::default())).unwrap_err();
        assert_eq!(refusal.to_string(), expected);
    }

    #[test]
    fn a_sound_design_resolves_and_round_trips() {
        let design = Design::from_json(DOOR).unwrap();
        assert_eq!(design.resolve(&Limits::default()), Ok((Space::Spatial, vec![[0, 1]])));
        assert_eq!(Design::from_json(&serde_json::to_string(&design).unwrap()), Ok(design));
    }

    #[test]
    fn near_misses_get_a_suggestion() {
        check("grounded", "gronded", "bodies[0].gronded: unknown key 'gronded'; did you mean 'grounded'?");
        check("revolute", "revolte", "constraints[0].kind: unknown kind 'revolte'; did you mean 'revolute'?");
        check(r#""door"]"#, r#""Door"]"#, "constraints[0].bodies[1]: there is no body 'Door'; did you mean 'door'?");
    }

    #[test]
    fn ids_are_checked() {
        check(r#"{"id": "door"}"#, r#"{"id": "frame"}"#, "bodies[1].id: there is already a body 'frame'");
        let to_itself = "constraints[0].bodies: 'hinge' joins 'frame' to itself; it needs two different bodies";
        check(r#""door"]"#, r#""frame"]"#, to_itself);
    }

    #[test]
    fn geometry_is_checked() {
        check("[0, 0, 2]", "[0, 0, 0]", "constraints[0].geometry[1].direction: a direction cannot be zero");
        check("[0, 0, 5]", "[0, 5]", "constraints[0].geometry[0].point: a 3D design needs 3 coordinates, not 2");
        check(r#", "direction": [0, 0, 1]"#, "", "constraints[0].geometry[0]: 'revolute' needs a 'direction' here");
        check("revolute", "screw", "constraints[0].value: a screw needs its advance per turn");
    }

    #[test]
    fn a_newer_format_is_the_cause_even_with_unknown_keys() {
        let newer = "version: format version 2 is newer than this isostat, which reads up to version 1; upgrade it";
        check(r#""version": 1"#, r#""version": 2"#, newer);
        check(r#""version": 1"#, r#""gears": [], "version": 2"#, newer);
    }
}
