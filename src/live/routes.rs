//! Areas, links, and the cheapest routes among them.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use bevy_math::Vec2;

use super::LiveLevel;
use crate::navigation::routing::{Area, Hop, Plan, Stage, Terrain, check_cost, plan};
use crate::navigation::{NavError, TravelCosts};
use crate::outline::Outline;

/// A way between two points of a [`LiveLevel`] that is not over its ground: a ladder, a jump, a teleporter.
///
/// ```
/// use bevy_triangulation::live::{Link, LiveLevel};
/// use bevy_triangulation::navigation::TravelCosts;
/// use bevy_triangulation::{Outline, Vec2};
///
/// let walls = [[-5.0, -5.0], [5.0, -5.0], [5.0, 5.0], [-5.0, 5.0]].map(Vec2::from);
/// let mut level = LiveLevel::default();
/// level.set_floor(0, &Outline::new(walls))?;
/// level.set_floor(1, &Outline::new(walls.map(|point| point + Vec2::new(20.0, 0.0))))?;
/// level.set_link(0, Link::new(Vec2::new(4.0, 0.0), Vec2::new(16.0, 0.0)))?;
///
/// let route = level.route(Vec2::ZERO, Vec2::new(20.0, 0.0), 0.0, &TravelCosts::default())?;
/// assert_eq!(route.legs.len(), 2);
/// assert_eq!(route.legs[0].link, Some(0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "off-mesh")]
pub struct Link {
    /// Where it starts. An agent uses the nearest point where it fits, within 1.5 radii.
    pub from: Vec2,
    /// Where it ends.
    pub to: Vec2,
    /// Whether it also leads back. The default is `true`.
    pub two_way: bool,
    /// What taking it costs, as a distance of zero or more. `None` means its length.
    pub cost: Option<f32>,
    /// What [`TravelCosts`] call it.
    pub kind: String,
}

impl Link {
    /// A two-way link that costs its length.
    pub fn new(from: Vec2, to: Vec2) -> Self {
        Self {
            from,
            to,
            two_way: true,
            cost: None,
            kind: String::new(),
        }
    }
}

/// Walks, with a link between each and the next.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Route {
    /// One at least.
    pub legs: Vec<Leg>,
    /// Each stretch's length times the cost of its ground, and the costs of the links.
    pub cost: f32,
}

/// The part of a [`Route`] between two links.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Leg {
    /// Its start, its bends and its end: two points at least.
    pub points: Vec<Vec2>,
    /// The link that leads from its end to the next leg's start.
    pub link: Option<u64>,
}

impl Route {
    /// The points of all the legs.
    pub fn points(&self) -> impl Iterator<Item = Vec2> + Clone + '_ {
        self.legs.iter().flat_map(|leg| &leg.points).copied()
    }

    /// The length of the line through those points, links included.
    pub fn length(&self) -> f32 {
        let points = self.points().map(|point| point.as_dvec2());
        (points
            .clone()
            .zip(points.skip(1))
            .map(|(from, to)| from.distance(to)))
        .sum::<f64>() as f32
    }
}

#[derive(Clone, Default)]
pub(super) struct Ways {
    areas: BTreeMap<u64, Arc<Area>>,
    terrain: OnceLock<Arc<Terrain>>,
    links: BTreeMap<u64, Link>,
}

impl LiveLevel {
    /// Adds or moves an area, which multiplies the cost of the ground in it: above 1 for mud, below
    /// for a road. `kind` is what [`TravelCosts`] call it.
    ///
    /// # Errors
    /// If the cost is not above zero, or as for [`Outline::triangulate`]. The level is then left as it was.
    pub fn set_area(
        &mut self,
        id: u64,
        outline: &Outline,
        cost: f32,
        kind: &str,
    ) -> Result<(), NavError> {
        self.ways
            .areas
            .insert(id, Arc::new(Area::new(outline, cost, kind)?));
        self.ways.terrain.take();
        Ok(())
    }

    /// Takes an area away, and tells whether it was there.
    pub fn remove_area(&mut self, id: u64) -> bool {
        let removed = self.ways.areas.remove(&id);
        removed.map(|_| self.ways.terrain.take()).is_some()
    }

    /// Adds or moves a link.
    ///
    /// # Errors
    /// If an end is not finite, or the cost is negative or NaN. The level is then left as it was.
    pub fn set_link(&mut self, id: u64, link: Link) -> Result<(), NavError> {
        if !(link.from.is_finite() && link.to.is_finite()) {
            return Err(NavError::InvalidNumber("end of a link"));
        }
        check_cost(&link.kind, link.cost.unwrap_or(0.0), true)?;
        self.ways.links.insert(id, link);
        Ok(())
    }

    /// Takes a link away, and tells whether it was there.
    pub fn remove_link(&mut self, id: u64) -> bool {
        self.ways.links.remove(&id).is_some()
    }

    /// The cheapest way between two points, over areas and through links.
    ///
    /// Where no area matters it is exactly the shortest. Otherwise it aims to be within 1% of the cheapest.
    ///
    /// ```
    /// use bevy_math::{primitives::Rectangle, vec2};
    /// use bevy_triangulation::live::LiveLevel;
    /// use bevy_triangulation::navigation::TravelCosts;
    ///
    /// let mut level = LiveLevel::default();
    /// level.set_floor(0, &Rectangle::new(20.0, 20.0).into())?;
    /// level.set_area(0, &Rectangle::new(2.0, 8.0).into(), 2.0, "mud")?;
    /// let route = |costs| level.route(vec2(-4.0, 0.0), vec2(4.0, 0.0), 0.0, &costs);
    /// assert_eq!(route(TravelCosts::default())?.cost, 10.0);
    /// assert_eq!(route(TravelCosts::default().forbidding("mud"))?.cost, 12.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`nav_mesh`](Self::nav_mesh) and [`NavMesh::path`](crate::navigation::NavMesh::path),
    /// and if one of the `costs` is not above zero.
    pub fn route(
        &self,
        start: Vec2,
        goal: Vec2,
        radius: f32,
        costs: &TravelCosts,
    ) -> Result<Route, NavError> {
        costs.check()?;
        let stages = [Stage::new(
            self.nav_mesh(radius)?,
            self.terrain(),
            radius,
            costs,
            Some(start),
        )];
        let hops = self.ways.links.iter().flat_map(|(&id, link)| {
            let cost = link.cost.unwrap_or(link.from.distance(link.to)).into();
            let ends = [(0, link.from), (0, link.to)];
            Hop { id, ends, cost }.directions(&link.kind, link.two_way, &stages, costs)
        });
        let Plan { legs, cost } =
            plan(&stages, &Vec::from_iter(hops), (0, start), (0, goal), false)?;
        let legs = legs.into_iter().map(|leg| Leg {
            points: leg.walk.points,
            link: leg.link.map(|link| link.0),
        });
        Ok(Route {
            legs: legs.collect(),
            cost: cost as f32,
        })
    }

    pub(crate) fn terrain(&self) -> Arc<Terrain> {
        let build = || Arc::new(Terrain::new(self.ways.areas.values().cloned().collect()));
        self.ways.terrain.get_or_init(build).clone()
    }
}
