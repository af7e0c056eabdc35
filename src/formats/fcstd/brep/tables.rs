//! The tables at the head of a BRep: locations, curves and surfaces.

use std::str::{FromStr, SplitAsciiWhitespace};

use glam::{DAffine3, DMat3, DVec3};

use super::feature::{Feature, Form};

/// A product of powers of the file's elementary transforms. Two copies of a shape are one only if these are equal.
pub(super) type Location = Vec<(usize, i64)>;

/// No real shape nests its placed copies deeper.
const LONGEST_LOCATION: u64 = 64;

pub(super) struct Tables {
    /// With the identity first, since the file counts from 1.
    pub(super) locations: Vec<Location>,
    /// For each location that is elementary, and otherwise the identity.
    transforms: Vec<DAffine3>,
    pub(super) curves: Vec<Feature>,
    pub(super) surfaces: Vec<Feature>,
}

impl Tables {
    pub(super) fn parse(text: &str) -> Option<Self> {
        let table = |name| text.split_once(name).map(|(_, rest)| Words::new(rest));
        let (locations, transforms) = table("\nLocations ")?.locations()?;
        let curves = table("\nCurves ")?.list(Words::curve)?;
        let surfaces = table("\nSurfaces ")?.list(Words::surface)?;
        Some(Self { locations, transforms, curves, surfaces })
    }

    pub(super) fn transform(&self, location: &Location) -> DAffine3 {
        let factors = location.iter().flat_map(|&(index, power)| {
            let factor = if power < 0 { self.transforms[index].inverse() } else { self.transforms[index] };
            (0..power.unsigned_abs()).map(move |_| factor)
        });
        factors.fold(DAffine3::IDENTITY, |product, factor| product * factor)
    }
}

pub(super) fn product(left: &[(usize, i64)], right: &[(usize, i64)]) -> Option<Location> {
    let mut product = left.to_vec();
    for &(transform, power) in right {
        let before = product.pop_if(|last| last.0 == transform).map_or(0, |last| last.1);
        product.extend(Some((transform, before.checked_add(power)?)).filter(|&(_, power)| power != 0));
    }
    let length = product.iter().try_fold(0_u64, |length, (_, power)| length.checked_add(power.unsigned_abs()))?;
    (length <= LONGEST_LOCATION).then_some(product)
}

pub(super) struct Words<'a>(SplitAsciiWhitespace<'a>);

impl<'a> Words<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self(text.split_ascii_whitespace())
    }

    pub(super) fn next<T: FromStr>(&mut self) -> Option<T> {
        self.0.next()?.parse().ok()
    }

    pub(super) fn skip(&mut self, count: usize) -> Option<&mut Self> {
        (self.0.by_ref().take(count).count() == count).then_some(self)
    }

    pub(super) fn vector(&mut self) -> Option<DVec3> {
        Some(DVec3::new(self.next()?, self.next()?, self.next()?)).filter(|vector| vector.is_finite())
    }

    /// Whole numbers small enough to multiply.
    fn sizes<const N: usize>(&mut self) -> Option<[usize; N]> {
        let sizes: Option<Vec<_>> = (0..N).map(|_| self.next::<usize>().filter(|&size| size < 1 << 14)).collect();
        sizes?.try_into().ok()
    }

    fn list<T>(&mut self, item: fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.next::<usize>()?).map(|_| item(self)).collect()
    }

    fn locations(&mut self) -> Option<(Vec<Location>, Vec<DAffine3>)> {
        let (mut locations, mut transforms) = (vec![Location::new()], vec![DAffine3::IDENTITY]);
        for index in 1..=self.next()? {
            let (mut location, mut transform) = (Location::new(), DAffine3::IDENTITY);
            if self.next::<u8>()? == 1 {
                let mut row = || self.vector().zip(self.next::<f64>());
                let [(x, dx), (y, dy), (z, dz)] = [row()?, row()?, row()?];
                transform = DAffine3::from_mat3_translation(DMat3::from_cols(x, y, z).transpose(), [dx, dy, dz].into());
                location.push((index, 1));
            } else {
                while let factor @ 1.. = self.next()? {
                    location = product(&[(factor, self.next()?)], &location).filter(|_| factor < index)?;
                }
            }
            locations.push(location);
            transforms.push(transform);
        }
        Some((locations, transforms))
    }

    /// A point and an axis, and `rest` more numbers that say nothing of where they are.
    fn analytic(&mut self, form: Form, rest: usize) -> Option<Feature> {
        let feature = Feature { form, point: self.vector()?, axis: self.vector()? };
        self.skip(rest).map(|_| feature)
    }

    /// A point, three axes and a radius.
    fn round(&mut self, form: fn(f64) -> Form) -> Option<Feature> {
        let (point, axis) = (self.vector()?, self.vector()?);
        Some(Feature { form: form(self.skip(6)?.next()?), point, axis })
    }

    fn freeform(&mut self, form: Form, numbers: usize) -> Option<Feature> {
        self.skip(numbers).map(|_| Feature::unplaced(form))
    }

    fn curve(&mut self) -> Option<Feature> {
        let mut is_offset = false;
        let curve = loop {
            match self.next::<u8>()? {
                1 => break self.analytic(Form::Line, 0),
                2 => break self.round(Form::Circle),
                3 => break self.analytic(Form::Ellipse, 8),
                4 => break self.freeform(Form::Curve, 13),
                5 => break self.freeform(Form::Curve, 14),
                6 => {
                    let [rational, degree] = self.sizes()?;
                    break self.freeform(Form::Curve, (degree + 1) * (3 + rational));
                }
                7 => {
                    let [rational, _, _, poles, knots] = self.sizes()?;
                    break self.freeform(Form::Curve, poles * (3 + rational) + 2 * knots);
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
        curve.map(|curve| if is_offset { Feature::unplaced(Form::Curve) } else { curve })
    }

    fn surface(&mut self) -> Option<Feature> {
        let mut is_offset = false;
        let surface = loop {
            match self.next::<u8>()? {
                1 => break self.analytic(Form::Plane, 6),
                2 => break self.round(Form::Cylinder),
                3 => break self.analytic(Form::Cone, 8),
                4 => break self.round(Form::Sphere),
                5 => break self.analytic(Form::Torus, 8),
                6 => break self.skip(3)?.curve().map(|_| Feature::unplaced(Form::Surface)),
                7 => break self.skip(6)?.curve().map(|_| Feature::unplaced(Form::Surface)),
                8 => {
                    let [u_rational, v_rational, u_degree, v_degree] = self.sizes()?;
                    let poles = (u_degree + 1) * (v_degree + 1);
                    break self.freeform(Form::Surface, poles * (3 + (u_rational | v_rational).min(1)));
                }
                9 => {
                    let [u_rational, v_rational, _, _, _, _, u_poles, v_poles, u_knots, v_knots] = self.sizes()?;
                    let poles = u_poles * v_poles * (3 + (u_rational | v_rational).min(1));
                    break self.freeform(Form::Surface, poles + 2 * (u_knots + v_knots));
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
        surface.map(|surface| if is_offset { Feature::unplaced(Form::Surface) } else { surface })
    }
}
