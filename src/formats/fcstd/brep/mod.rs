//! Open CASCADE's text BRep, as far as telling what `Face7`, `Edge3` or `Vertex2` is, and where it lies in its part.

mod feature;
mod tables;

use std::collections::{HashMap, HashSet};

use glam::DVec3;
use itertools::Itertools;

pub(super) use feature::{Feature, Form};
use tables::{Location, Tables, Words, product};

use crate::formats::{Files, ReadError};

pub(super) struct Brep {
    tables: Tables,
    /// In the file's numbering less 1, which counts from the last.
    records: Vec<Record>,
    /// Every shape in the whole, once, in the order in which FreeCAD numbers them.
    shapes: HashMap<Sort, Vec<Placed>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Vertex,
    Edge,
    Face,
    /// A wire, a shell, a solid or a compound.
    Group,
}

struct Record {
    sort: Sort,
    /// With the number of its own location.
    geometry: (Feature, usize),
    /// Each a record and the number of a location.
    children: Vec<(usize, usize)>,
}

type Placed = (usize, Location);

impl Brep {
    /// `None` for text that is not a sound BRep.
    pub(super) fn parse(text: &str, files: &mut Files) -> Result<Option<Self>, ReadError> {
        let Some((mut brep, top)) = Self::unwalked(text) else { return Ok(None) };
        // The location of the whole is the part's placement.
        let Some(shapes) = brep.walk((top, Location::new()), files)? else { return Ok(None) };
        brep.shapes = shapes.into_iter().into_group_map_by(|&(record, _)| brep.records[record].sort);
        Ok(Some(brep))
    }

    /// With the record of the whole.
    fn unwalked(text: &str) -> Option<(Self, usize)> {
        let tables = Tables::parse(text)?;
        let (records, top) = text.split_once("\nTShapes ")?.1.split_once('\n')?.1.rsplit_once('*')?;
        let records = records.rsplit('*').map(|text| record(text, &tables)).collect::<Option<_>>()?;
        Some((Self { tables, records, shapes: HashMap::new() }, references(top)?.first()?.0))
    }

    /// `None` if the shape has no element of that name.
    pub(super) fn form(&self, name: &str) -> Option<Form> {
        self.element(name).map(|&(record, _)| self.records[record].geometry.0.form)
    }

    /// `None` if the shape has no element of that name.
    pub(super) fn feature(&self, name: &str, files: &mut Files) -> Result<Option<Feature>, ReadError> {
        let Some(shape) = self.element(name) else { return Ok(None) };
        // A surface's own origin may be far from the face, where a slight tilt would show as a gap.
        let inside = self.walk(shape.clone(), files)?.unwrap_or_default();
        let vertices = inside.iter().filter(|&&(record, _)| self.records[record].sort == Sort::Vertex);
        let corners = vertices.filter_map(|vertex| self.placed(vertex)).collect_vec();
        let middle = corners.iter().map(|corner| corner.point).sum::<DVec3>() / corners.len() as f64;
        Ok(self.placed(shape).map(|feature| if corners.is_empty() { feature } else { feature.towards(middle) }))
    }

    fn element(&self, name: &str) -> Option<&Placed> {
        let sorts = [("Vertex", Sort::Vertex), ("Edge", Sort::Edge), ("Face", Sort::Face)];
        let (number, sort) = sorts.into_iter().find_map(|(word, sort)| Some((name.strip_prefix(word)?, sort)))?;
        self.shapes.get(&sort)?.get(number.parse::<usize>().ok()?.checked_sub(1)?)
    }

    fn placed(&self, (record, location): &Placed) -> Option<Feature> {
        let (feature, own) = self.records[*record].geometry;
        let transform = self.tables.transform(location) * self.tables.transform(self.tables.locations.get(own)?);
        let axis = transform.transform_vector3(feature.axis).try_normalize()?;
        Some(Feature { point: transform.transform_point3(feature.point), axis, ..feature })
    }

    /// A shape and all that it is made of, depth first; `None` if some of that is missing. Copies of copies can multiply
    /// without limit, so each counts towards the size of the file.
    fn walk(&self, from: Placed, files: &mut Files) -> Result<Option<Vec<Placed>>, ReadError> {
        let (mut found, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![from]);
        while let Some(shape) = pending.pop() {
            if !seen.insert(shape.clone()) {
                continue;
            }
            let Some(record) = self.records.get(shape.0) else { return Ok(None) };
            for &(child, placed) in record.children.iter().rev() {
                let location = self.tables.locations.get(placed).and_then(|own| product(&shape.1, own));
                let Some(location) = location else { return Ok(None) };
                files.spend(size_of::<Placed>() + size_of_val(location.as_slice()))?;
                pending.push((child, location));
            }
            found.push(shape);
        }
        Ok(Some(found))
    }
}

fn record(text: &str, tables: &Tables) -> Option<Record> {
    let (tag, text) = text.trim_start().split_at_checked(2)?;
    let entry = |table: &[Feature], words: &mut Words| {
        Some((*table.get(words.next::<usize>()?.checked_sub(1)?)?, words.next()?))
    };
    let mut lines = text.trim_start().lines().map(str::trim);
    let (sort, geometry) = match tag {
        "Ve" => {
            let point = Words::new(text).skip(1)?.vector()?;
            (Sort::Vertex, Some((Feature { form: Form::Vertex, point, axis: DVec3::Z }, 0)))
        }
        // After the tolerance, the line that starts with 1 names the curve in space. A degenerate edge has none.
        "Ed" => {
            let curve = lines.clone().skip(1).find_map(|line| line.strip_prefix("1 "));
            (Sort::Edge, curve.and_then(|line| entry(&tables.curves, &mut Words::new(line))))
        }
        "Fa" => (Sort::Face, entry(&tables.surfaces, Words::new(text).skip(2)?)),
        _ => (Sort::Group, None),
    };
    lines.find(|line| line.len() == 7 && line.bytes().all(|flag| matches!(flag, b'0' | b'1')))?;
    let children = lines.map(references).collect::<Option<Vec<_>>>()?.concat();
    let unknown = Feature::unplaced(if sort == Sort::Edge { Form::Curve } else { Form::Surface });
    Some(Record { sort, geometry: geometry.unwrap_or((unknown, 0)), children })
}

/// Pairs such as `+12 0`: an orientation with a record's number, then a location's.
fn references(text: &str) -> Option<Vec<(usize, usize)>> {
    let words: Vec<_> = text.split_ascii_whitespace().collect();
    let pair = |pair: &[&str]| Some((pair[0].get(1..)?.parse::<usize>().ok()?.checked_sub(1)?, pair[1].parse().ok()?));
    words.chunks_exact(2).map(pair).collect()
}
