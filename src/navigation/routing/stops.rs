//! The places on the borders of areas where a search lets a route bend.

use bevy_math::{DVec2, Rect, Vec2};

use super::Stage;
use crate::navigation::ground::keys::point_key;
use crate::navigation::search::{End, Stop};
use crate::navigation::walk::Segment;

/// The stops along the length of the shortest path. Polishing does the rest.
const STOPS_A_LENGTH: f64 = 20.0;
const MOST_STOPS_BETWEEN_CORNERS: f64 = 300.0;

impl Stage {
    /// Places on the borders in range: their corners, the points nearest the ends, some between, and
    /// where they meet walls.
    pub(super) fn stops(&self, range: Range, shortest: f64) -> Vec<Stop> {
        let cells = self.mesh.cells();
        let mut borders = Vec::new();
        self.terrain
            .borders
            .search(&|bounds| range.meets(bounds), &mut |_, border| {
                borders.push(border)
            });
        let middle = range.start.as_dvec2().midpoint(range.goal.as_dvec2());
        let reach = (range.length / 2.0).min(cells.bounds().size().element_sum().into());
        // Each border's first corner and direction, and how far along it is near enough.
        let stretches = borders.iter().map(|border| {
            let [from, to] = border.map(DVec2::from);
            let (heading, length) = (to - from).normalize_and_length();
            let nearest = heading.dot(middle - from);
            (
                from,
                heading,
                [nearest - reach, nearest + reach].map(|along| along.clamp(0.0, length)),
            )
        });
        let total: f64 = stretches
            .clone()
            .map(|(.., [first, last])| last - first)
            .sum();
        let spacing = (shortest / STOPS_A_LENGTH).max(total / MOST_STOPS_BETWEEN_CORNERS);

        let corners = borders.as_flattened().iter();
        let mut points = Vec::from_iter(corners.map(|&corner| (corner, Vec2::ZERO)));
        for (from, heading, [first, last]) in stretches {
            let count = ((last - first) / spacing).ceil().max(2.0) as u32;
            let between =
                (1..count).map(|step| first + (last - first) * f64::from(step) / f64::from(count));
            let feet = [range.start, range.goal].map(|end| heading.dot(end.as_dvec2() - from));
            let places =
                between.chain(feet.into_iter().filter(|foot| (first..last).contains(foot)));
            points.extend(
                places.map(|along| ((from + heading * along).as_vec2(), heading.perp().as_vec2())),
            );
        }
        points.retain(|&(point, _)| range.meets(Rect::from_corners(point, point)));
        points.sort_by_key(|&(point, _)| point_key(point));
        points.dedup_by_key(|stop| stop.0);
        // From a point where walls touch, a path could go on to the wrong side.
        let is_open = |stop: &End| stop.triangles.len() == 1 || !cells.walls_touch_at(stop.point);
        let stop_at = |(point, normal): (Vec2, Vec2)| {
            let place = cells.locate(point).filter(is_open)?;
            Some(Stop { place, normal })
        };
        let mut stops = Vec::from_iter(points.into_iter().filter_map(stop_at));

        // The cheapest way round a wall that reaches into an area often enters right beside it.
        let wall_ahead = |place: &End, heading: Vec2| {
            let from = place.point.as_dvec2();
            let to = from + heading.as_dvec2() * spacing;
            let along = Segment { from, to };
            let hit = cells.cast(along, along.first_triangle(cells, &place.triangles)?)?;
            stop_at((hit.point, heading.perp())).filter(|_| hit.point != place.point)
        };
        let between = stops.iter().filter(|stop| stop.normal != Vec2::ZERO);
        let from_between = between.flat_map(|Stop { place, normal }| {
            [normal.perp(), -normal.perp()].map(|heading| wall_ahead(place, heading))
        });
        let from_corners = borders.iter().flat_map(|&[a, b]| {
            [(a, b), (b, a)]
                .map(|(from, to)| wall_ahead(&cells.locate(from)?, (to - from).try_normalize()?))
        });
        stops.extend(Vec::from_iter(from_between.chain(from_corners).flatten()));
        stops
    }
}

/// The ellipse that holds every path of up to some length.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub start: Vec2,
    pub goal: Vec2,
    pub length: f64,
}

impl Range {
    pub fn meets(&self, bounds: Rect) -> bool {
        let gap = |end: Vec2| {
            end.as_dvec2()
                .distance(end.max(bounds.min).min(bounds.max).as_dvec2())
        };
        gap(self.start) + gap(self.goal) <= self.length
    }
}
