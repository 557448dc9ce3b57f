//! A line to follow, and how to get back on it after being pushed aside.

use bevy_math::Vec2;

use crate::navigation::NavMesh;

#[derive(Clone, Debug)]
pub(crate) struct Way {
    /// The points still ahead, the next one last, each with its distance from the end.
    ahead: Vec<(Vec2, f32)>,
    end: Vec2,
    /// Whether it bends only round walls, so that a corner may be cut wherever there is room.
    pub is_taut: bool,
    /// Whether others may stop around its end, if that is taken.
    pub gathers: bool,
    /// Whether the walker slows down for its end.
    pub brakes: bool,
    /// How far before the end it is over.
    pub slack: f32,
}

impl Way {
    /// The line starts where the walker is.
    pub fn new(points: &[Vec2]) -> Self {
        let end = points.last().copied().unwrap_or_default();
        let mut way = Self {
            ahead: vec![(end, 0.0)],
            end,
            is_taut: true,
            gathers: true,
            brakes: true,
            slack: 0.0,
        };
        way.prepend(points);
        way
    }

    /// Puts the inner points of a line before the next point, at which that line ends.
    fn prepend(&mut self, line: &[Vec2]) {
        for &point in line.iter().skip(1).rev().skip(1) {
            self.ahead.push((point, self.remaining(point)));
        }
    }

    pub fn end(&self) -> Vec2 {
        self.end
    }

    pub fn gathering_spot(&self) -> Option<Vec2> {
        self.gathers.then_some(self.end)
    }

    pub fn next(&self) -> Vec2 {
        self.ahead.last().map_or(self.end, |next| next.0)
    }

    pub fn points(&self) -> impl Iterator<Item = Vec2> + '_ {
        self.ahead.iter().rev().map(|point| point.0)
    }

    pub fn remaining(&self, position: Vec2) -> f32 {
        position.distance(self.next()) + self.ahead.last().map_or(0.0, |next| next.1)
    }

    /// Makes for the point after the next. False if there is none.
    pub fn pass(&mut self) -> bool {
        self.ahead.len() > 1 && self.ahead.pop().is_some()
    }

    /// From a place off the line, skips the points that are behind and finds a way to the next.
    pub fn rejoin(&mut self, position: Vec2, radius: f32, mesh: &NavMesh) {
        let mut sees_next = false;
        while let [.., (after, _), (next, _)] = self.ahead[..] {
            let is_behind =
                position.distance(next) < 2.0 * radius || (position - next).dot(after - next) > 0.0;
            if !((self.is_taut || is_behind) && mesh.line_of_sight(position, after)) {
                break;
            }
            sees_next = self.pass();
        }
        if !(sees_next || mesh.line_of_sight(position, self.next()))
            && let Ok(path) = mesh.path(position, self.next())
        {
            self.prepend(path.points());
        }
    }
}
