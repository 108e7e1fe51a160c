use std::fmt;
use std::ops::{Add, Mul, Sub};

/// As in SVG, `y` grows downward.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1},{:.1}", self.x, self.y)
    }
}

impl Point {
    pub const UP: Self = Self { x: 0.0, y: -1.0 };
    pub const LEFT: Self = Self { x: -1.0, y: 0.0 };

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Self {
        self * self.length().max(f64::EPSILON).recip()
    }

    /// A quarter turn anticlockwise.
    pub fn perpendicular(self) -> Self {
        Self { x: self.y, y: -self.x }
    }

    /// Turned anticlockwise.
    pub fn turned(self, degrees: f64) -> Self {
        // Rounded, so that a picture does not depend on the platform's last digit of a sine.
        let round = |value: f64| (value * 1e6).round() / 1e6;
        let (sine, cosine) = degrees.to_radians().sin_cos();
        self * round(cosine) + self.perpendicular() * round(sine)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Segment(pub Point, pub Point);

impl Segment {
    pub fn distance_to(self, point: Point) -> f64 {
        let along = self.1 - self.0;
        let fraction = (point - self.0).dot(along) / along.dot(along).max(f64::EPSILON);
        (self.0 + along * fraction.clamp(0.0, 1.0) - point).length()
    }

    /// Touching at an end is not crossing.
    pub fn crosses(self, other: Self) -> bool {
        let parts = |line: Self, ends: Self| {
            let normal = (line.1 - line.0).perpendicular();
            normal.dot(ends.0 - line.0) * normal.dot(ends.1 - line.0) < -1e-6
        };
        parts(self, other) && parts(other, self)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Rectangle {
    pub min: Point,
    pub max: Point,
}

impl Rectangle {
    pub fn at(point: Point) -> Self {
        Self { min: point, max: point }
    }

    pub fn width(self) -> f64 {
        self.max.x - self.min.x
    }

    pub fn height(self) -> f64 {
        self.max.y - self.min.y
    }

    pub fn joined(self, other: Self) -> Self {
        Self {
            min: Point { x: self.min.x.min(other.min.x), y: self.min.y.min(other.min.y) },
            max: Point { x: self.max.x.max(other.max.x), y: self.max.y.max(other.max.y) },
        }
    }

    pub fn grown(self, margin: f64) -> Self {
        let corner = Point { x: margin, y: margin };
        Self { min: self.min - corner, max: self.max + corner }
    }

    /// Zero if they touch or overlap.
    pub fn distance_to(self, other: Self) -> f64 {
        let x = (self.min.x - other.max.x).max(other.min.x - self.max.x).max(0.0);
        let y = (self.min.y - other.max.y).max(other.min.y - self.max.y).max(0.0);
        Point { x, y }.length()
    }
}
