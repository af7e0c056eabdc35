//! The rules that a well-formed design must also meet. Each error's place is relative to the item checked.

use std::collections::{HashMap, HashSet};

use super::{
    Body, Condition, Constraint, Coordinate, Coordinates, Coupling, Design, Element, FORMAT_VERSION, Invalid, Kind,
    Limits, Measure, Note, Pose, Quaternion, Space, Term,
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
        self.validate_couplings(space, seen, rows, limits)?;
        Ok((space, ends))
    }

    /// `ids` and `rows` are those of the constraints.
    fn validate_couplings<'a>(
        &'a self,
        space: Space,
        mut ids: HashSet<&'a str>,
        mut rows: usize,
        limits: &Limits,
    ) -> Result<(), Invalid> {
        if self.couplings.is_empty() && self.drives.is_empty() {
            return Ok(());
        }
        let joints: HashMap<_, _> = self.constraints.iter().map(|joint| (joint.id.as_str(), joint)).collect();
        let find = |id: &str| {
            joints.get(id).copied().ok_or_else(|| Invalid::unknown("constraint", id, joints.keys().copied()))
        };
        for (key, list) in [("couplings", &self.couplings), ("drives", &self.drives)] {
            for (index, coupling) in list.iter().enumerate() {
                coupling.validate(space, find).map_err(|error| error.in_item(key, index))?;
                if !ids.insert(&coupling.id) {
                    return Err(Invalid::repeated("constraint, coupling or drive", &coupling.id).in_item(key, index));
                }
                rows += coupling.terms.len();
            }
            limits.admit_rows(rows).map_err(|error| error.within(key))?;
        }
        Ok(())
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
        clearance(self.clearance, space)?;
        distinct_notes("notModelled", &self.not_modelled)?;
        distinct_notes("assumed", &self.assumed)?;
        Ok(space)
    }
}

fn clearance(clearance: Option<f64>, space: Space) -> Result<(), Invalid> {
    let Some(length) = clearance else { return Ok(()) };
    require!(space.dimension().is_some(), at "clearance", "a design with 'frame' has no lengths");
    require!((0.0..=LARGEST).contains(&length), at "clearance", "must be a length of 0 or more, not {length}");
    Ok(())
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
        clearance(self.clearance, space)?;
        self.validate_branch(space)?;
        self.validate_limits(space).map_err(|error| error.within("limits"))?;
        for (side, element) in self.geometry.iter().flat_map(|pair| pair.iter().enumerate()) {
            self.validate_element(element, side, space).map_err(|error| error.in_item("geometry", side))?;
        }
        Ok(())
    }

    fn validate_value(&self, space: Space) -> Result<(), Invalid> {
        let Some(value) = self.value else {
            let needed = match self.kind.measure(space).filter(|_| self.geometry.is_some()) {
                Some(Measure::Lead) => "a screw needs its advance per turn",
                Some(Measure::Ratio) => "a gear mesh needs its ratio: the second gear's radius over the first's",
                Some(Measure::Radius) => "a rack needs its pinion's pitch radius",
                _ => return Ok(()),
            };
            return Err(Invalid::new(needed));
        };
        bounded(&[value])?;
        match self.kind.measure(space) {
            Some(Measure::Distance) => {
                require!(
                    value >= 0.0,
                    "a distance is never negative; give 'side', or stand the bodies on the side meant"
                );
            }
            Some(Measure::Degrees { most }) => {
                require!((0.0..=most).contains(&value), "the angle must be from 0 to {most} degrees, not {value}");
            }
            Some(Measure::Lead) => {}
            Some(Measure::Ratio) => require!(value.is_normal(), "a gear's radius, and so the ratio, cannot be zero"),
            Some(Measure::Radius) => require!(value.is_normal(), "a pinion's radius cannot be zero"),
            None => require!(value == 0.0, "'{}' takes no value; use a distance or an angle kind", self.kind),
        }
        Ok(())
    }

    fn validate_branch(&self, space: Space) -> Result<(), Invalid> {
        let kind = self.kind;
        if self.sense.is_some() {
            require!(self.takes_sense(space), at "sense", "'{kind}' holds no two directions parallel here, so it has no sense");
        }
        if self.side.is_some() {
            require!(self.takes_side(space), at "side", "only a distance from a plane has a side, and this is '{kind}'");
        }
        Ok(())
    }

    fn validate_limits(&self, space: Space) -> Result<(), Invalid> {
        for coordinate in Coordinate::BOTH {
            let Some([low, high]) = self.limits_of(coordinate) else { continue };
            let ordered = || {
                bounded(&[low, high])?;
                require!(low <= high, "the low limit comes first, and {low} is above {high}");
                self.require_coordinate(coordinate, space)
            };
            ordered().map_err(|error| error.within(coordinate.name()))?;
        }
        Ok(())
    }

    pub(crate) fn require_coordinate(&self, coordinate: Coordinate, space: Space) -> Result<(), Invalid> {
        let (noun, id, wanted) = (self.kind.noun(), &self.id, coordinate.name());
        let instead = match self.coordinates(space).next() {
            Some(other) => format!("it has only a '{}'", other.name()),
            None if matches!(self.kind, Kind::Gear | Kind::Rack) => "name the joint that carries the gear".into(),
            None => "it has no axis to turn about or slide along".into(),
        };
        require!(self.has_coordinate(coordinate, space), "{noun} '{id}' has no '{wanted}': {instead}");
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
        let needs_direction = conditions.iter().any(|c| c.needs_direction(space)[side]);
        let is_rack = space == Space::Spatial && conditions.contains(&Condition::Roll);
        let needs_reference = side == 0 && (is_rack || conditions.contains(&Condition::InSlot));
        require!(!needs_point || element.point.is_some(), "'{kind}' needs a 'point' here");
        require!(!needs_direction || element.direction.is_some(), "'{kind}' needs a 'direction' here");
        let track = if is_rack { "rack" } else { "slot" };
        require!(
            !needs_reference || element.reference.is_some(),
            "'{kind}' needs a 'reference' here, along the {track}"
        );

        let measures_turn = conditions.contains(&Condition::NoTurn) || self.limits_of(Coordinate::Turn).is_some();
        let reads_reference = needs_reference || (space == Space::Spatial && measures_turn);
        if let (true, Some(direction), Some(reference)) = (reads_reference, element.direction, element.reference) {
            let across = direction.unit().cross(reference.unit()).length() > LEAST_SINE;
            require!(across, at "reference", "the reference must lie across the direction, not along it");
        }
        Ok(())
    }
}

/// A sum ties all its joints to each other, at a cost of their square.
const MOST_TERMS: usize = 1000;

impl Coupling {
    /// Checks all but whether its id is new. `find` gives the constraint of an id.
    pub(crate) fn validate<'a>(
        &self,
        space: Space,
        find: impl Fn(&str) -> Result<&'a Constraint, Invalid>,
    ) -> Result<(), Invalid> {
        require!(!self.id.is_empty(), at "id", "an id cannot be empty");
        require!(!self.terms.is_empty(), at "terms", "give at least one term");
        let terms = self.terms.len();
        require!(terms <= MOST_TERMS, at "terms", "{terms} terms are past the limit of {MOST_TERMS}");
        for (index, Term { joint, coordinate, factor }) in self.terms.iter().enumerate() {
            let at = |key: &'static str| move |error: Invalid| error.within(key).in_item("terms", index);
            find(joint).map_err(at("joint"))?.require_coordinate(*coordinate, space).map_err(at("coordinate"))?;
            bounded(&[*factor]).map_err(at("factor"))?;
        }
        require!(self.terms.iter().any(|term| term.factor.is_normal()), at "terms", "the factors cannot all be zero");
        Ok(())
    }
}

impl Coordinates {
    pub(crate) fn validate(self, space: Space) -> Result<(), Invalid> {
        point(Some(self), space)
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
    fn branches_and_limits_are_checked() {
        let kind = r#""kind": "revolute""#;
        let with = |key: &str| format!("{kind}, {key}");
        let no_side = "constraints[0].side: only a distance from a plane has a side, and this is 'revolute'";
        check(kind, &with(r#""side": "front""#), no_side);
        let no_sense = "constraints[0].sense: 'ball' holds no two directions parallel here, so it has no sense";
        check(kind, r#""kind": "ball", "sense": "aligned""#, no_sense);
        let no_slide = "constraints[0].limits.slide: hinge 'hinge' has no 'slide': it has only a 'turn'";
        check(kind, &with(r#""limits": {"slide": [0, 1]}"#), no_slide);
        let reversed = "constraints[0].limits.turn: the low limit comes first, and 9 is above 1";
        check(kind, &with(r#""limits": {"turn": [9, 1]}"#), reversed);
        check(kind, &with(r#""clearance": -1"#), "constraints[0].clearance: must be a length of 0 or more, not -1");
        let zero = "constraints[0].value: a gear's radius, and so the ratio, cannot be zero";
        check(kind, r#""kind": "gear", "value": 0"#, zero);
    }

    #[test]
    fn couplings_are_checked() {
        let with = |id: &str, joint: &str, coordinate: &str| {
            let term = format!(r#"{{"joint": "{joint}", "coordinate": "{coordinate}"}}"#);
            format!(r#""drives": [{{"id": "{id}", "terms": [{term}]}}], "version": 1"#)
        };
        let version = r#""version": 1"#;
        let unknown = "drives[0].terms[0].joint: there is no constraint 'hing'; did you mean 'hinge'?";
        check(version, &with("motor", "hing", "turn"), unknown);
        let no_slide = "drives[0].terms[0].coordinate: hinge 'hinge' has no 'slide': it has only a 'turn'";
        check(version, &with("motor", "hinge", "slide"), no_slide);
        let taken = "drives[0].id: there is already a constraint, coupling or drive 'hinge'";
        check(version, &with("hinge", "hinge", "turn"), taken);
    }

    #[test]
    fn a_newer_format_is_the_cause_even_with_unknown_keys() {
        let newer = "version: format version 2 is newer than this isostat, which reads up to version 1; upgrade it";
        check(r#""version": 1"#, r#""version": 2"#, newer);
        check(r#""version": 1"#, r#""gears": [], "version": 2"#, newer);
    }
}
