//! Open CASCADE's text BRep, as far as telling what `Face7` or `Edge3` is.

use std::{collections::HashSet, str::SplitAsciiWhitespace};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Geometry {
    Plane,
    /// With its radius, as for a sphere and a circle.
    Cylinder(f64),
    Cone,
    Torus,
    Sphere(f64),
    /// Any other.
    Surface,
    Line,
    Circle(f64),
    /// Any other.
    Curve,
    Vertex,
    /// An object or a datum, with no element picked.
    Whole,
}

/// The faces and the edges, in the order in which FreeCAD numbers them.
#[derive(Default)]
pub(super) struct Shape {
    faces: Vec<Geometry>,
    edges: Vec<Geometry>,
}

/// A product of powers of the file's elementary transforms. Two copies of a shape are one only if these are equal.
type Location = Vec<(usize, i64)>;

/// No real shape nests its placed copies deeper.
const LONGEST_LOCATION: usize = 64;

/// A vertex, an edge, a wire, a face or a group of them.
struct Record<'a> {
    tag: &'a str,
    geometry: Option<Geometry>,
    /// Records counted from the last, and locations, both from 1.
    children: Vec<(usize, usize)>,
}

impl Shape {
    /// `None` for text that is not a sound BRep.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let section = |name| text.split_once(name).map(|(_, rest)| rest);
        let table = |name| section(name).map(|rest| Words(rest.split_ascii_whitespace()));
        let locations = table("\nLocations ")?.locations()?;
        let curves = table("\nCurves ")?.list(Words::curve)?;
        let surfaces = table("\nSurfaces ")?.list(Words::surface)?;
        let (records, top) = section("\nTShapes ")?.split_once('\n')?.1.rsplit_once('*')?;
        let records: Vec<_> = records.split('*').map(|text| record(text, &curves, &surfaces)).collect::<Option<_>>()?;

        let (mut shape, mut seen) = (Self::default(), HashSet::new());
        let mut pending = vec![(references(top)?.first()?.0, Location::new())];
        // Copies of copies can multiply without limit, so the walk is bounded by the size of the text.
        let mut steps = text.len() / 4;
        while let Some((index, location)) = pending.pop() {
            let record = records.get(records.len().checked_sub(index)?)?;
            if !seen.insert((index, location.clone())) {
                continue;
            }
            match record.tag {
                "Ed" => shape.edges.push(record.geometry.unwrap_or(Geometry::Curve)),
                tag => {
                    shape.faces.extend((tag == "Fa").then(|| record.geometry.unwrap_or(Geometry::Surface)));
                    for &(child, placed) in record.children.iter().rev() {
                        let location = product(&location, locations.get(placed)?)?;
                        steps = steps.checked_sub(1 + location.len())?;
                        pending.push((child, location));
                    }
                }
            }
        }
        Some(shape)
    }

    pub(super) fn element(&self, name: &str) -> Option<Geometry> {
        let (list, number) = match name.split_at_checked("Face".len())? {
            ("Face", number) => (&self.faces, number),
            ("Edge", number) => (&self.edges, number),
            _ => return None,
        };
        list.get(number.parse::<usize>().ok()?.checked_sub(1)?).copied()
    }
}

fn record<'a>(text: &'a str, curves: &[Geometry], surfaces: &[Geometry]) -> Option<Record<'a>> {
    let mut lines = text.trim_start().lines().map(str::trim);
    let tag = lines.next()?;
    let word =
        |line: &str, position| line.split_ascii_whitespace().nth(position)?.parse::<usize>().ok()?.checked_sub(1);
    let geometry = match tag {
        // After the tolerance, the line that starts with 1 names the curve in space.
        "Ed" => lines.clone().skip(1).find(|line| line.starts_with("1 ")).and_then(|line| curves.get(word(line, 1)?)),
        "Fa" => lines.clone().next().and_then(|line| surfaces.get(word(line, 2)?)),
        _ => None,
    };
    let is_flags = |line: &&str| line.len() == 7 && line.bytes().all(|flag| matches!(flag, b'0' | b'1'));
    let children: Option<Vec<_>> = lines.skip_while(|line| !is_flags(line)).skip(1).map(references).collect();
    Some(Record { tag, geometry: geometry.copied(), children: children?.concat() })
}

/// Pairs such as `+12 0`: an orientation with a record's number, then a location's.
fn references(text: &str) -> Option<Vec<(usize, usize)>> {
    let words: Vec<_> = text.split_ascii_whitespace().collect();
    words.chunks_exact(2).map(|pair| Some((pair[0].get(1..)?.parse().ok()?, pair[1].parse().ok()?))).collect()
}

fn product(left: &[(usize, i64)], right: &[(usize, i64)]) -> Option<Location> {
    let mut product = left.to_vec();
    for &(transform, power) in right {
        let before = product.pop_if(|last| last.0 == transform).map_or(0, |last| last.1);
        product.extend(Some((transform, before.checked_add(power)?)).filter(|&(_, power)| power != 0));
    }
    (product.len() <= LONGEST_LOCATION).then_some(product)
}

struct Words<'a>(SplitAsciiWhitespace<'a>);

impl Words<'_> {
    fn next<T: std::str::FromStr>(&mut self) -> Option<T> {
        self.0.next()?.parse().ok()
    }

    fn skip(&mut self, count: usize) -> Option<&mut Self> {
        (self.0.by_ref().take(count).count() == count).then_some(self)
    }

    /// Whole numbers small enough to multiply.
    fn sizes<const N: usize>(&mut self) -> Option<[usize; N]> {
        let sizes: Option<Vec<_>> = (0..N).map(|_| self.next::<usize>().filter(|&size| size < 1 << 14)).collect();
        sizes?.try_into().ok()
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.next::<usize>()?).map(|_| item(self)).collect()
    }

    /// With the identity first, since the file counts from 1.
    fn locations(&mut self) -> Option<Vec<Location>> {
        let mut locations = vec![Location::new()];
        for index in 1..=self.next()? {
            let mut location = Location::new();
            if self.next::<u8>()? == 1 {
                self.skip(12)?;
                location.push((index, 1));
            } else {
                while let factor @ 1.. = self.next()? {
                    location = product(&[(factor, self.next()?)], &location)?;
                }
            }
            locations.push(location);
        }
        Some(locations)
    }

    fn curve(&mut self) -> Option<Geometry> {
        let mut is_offset = false;
        let (rest, curve) = loop {
            match self.next::<u8>()? {
                1 => break (6, Geometry::Line),
                2 => break (0, Geometry::Circle(self.skip(12)?.next()?)),
                3 | 5 => break (14, Geometry::Curve),
                4 => break (13, Geometry::Curve),
                6 => break (self.sizes().map(|[rational, degree]| (degree + 1) * (3 + rational))?, Geometry::Curve),
                7 => {
                    let [rational, _, _, poles, knots] = self.sizes()?;
                    break (poles * (3 + rational) + 2 * knots, Geometry::Curve);
                }
                // A trimmed or an offset curve, which its basis follows.
                8 => self.skip(2)?,
                9 => {
                    is_offset = true;
                    self.skip(4)?
                }
                _ => return None,
            };
        };
        self.skip(rest)?;
        Some(if is_offset { Geometry::Curve } else { curve })
    }

    fn surface(&mut self) -> Option<Geometry> {
        let mut is_offset = false;
        let (rest, surface) = loop {
            match self.next::<u8>()? {
                1 => break (12, Geometry::Plane),
                2 => break (0, Geometry::Cylinder(self.skip(12)?.next()?)),
                3 => break (14, Geometry::Cone),
                4 => break (0, Geometry::Sphere(self.skip(12)?.next()?)),
                5 => break (14, Geometry::Torus),
                6 => break (self.skip(3)?.curve().map(|_| 0)?, Geometry::Surface),
                7 => break (self.skip(6)?.curve().map(|_| 0)?, Geometry::Surface),
                8 => {
                    let [u_rational, v_rational, u_degree, v_degree] = self.sizes()?;
                    break (
                        (u_degree + 1) * (v_degree + 1) * (3 + (u_rational | v_rational).min(1)),
                        Geometry::Surface,
                    );
                }
                9 => {
                    let [u_rational, v_rational, _, _, _, _, u_poles, v_poles, u_knots, v_knots] = self.sizes()?;
                    let poles = u_poles * v_poles * (3 + (u_rational | v_rational).min(1));
                    break (poles + 2 * (u_knots + v_knots), Geometry::Surface);
                }
                // A trimmed or an offset surface, which its basis follows.
                10 => self.skip(4)?,
                11 => {
                    is_offset = true;
                    self.skip(1)?
                }
                _ => return None,
            };
        };
        self.skip(rest)?;
        Some(if is_offset { Geometry::Surface } else { surface })
    }
}
