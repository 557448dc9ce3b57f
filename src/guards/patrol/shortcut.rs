//! Finds a shorter stretch of a route that sees what the old one alone saw.

use bevy_math::{DVec2, Vec2};

use super::grounds::{Grounds, length};
use crate::guards::convex::{middle, overlap, stopover};
use crate::guards::random::Random;
use crate::guards::task::{Beam, Task, largest};
use crate::guards::watch::Ground;
use crate::guards::witness::{Piece, Witness};
use crate::visibility::View;

/// The most points that are added to a straight leg in case they see something.
const LOOKOUTS_PER_LEG: f64 = 24.0;

/// The most points that are then added to a stretch, each for a blind spot that it is known to see.
const EXTRA_LOOKOUTS: usize = 4;

/// A point of a route, and what is seen from it.
pub(super) struct Lookout {
    pub point: Vec2,
    pub beams: Vec<Beam>,
}

pub(super) struct Shortcuts<'a> {
    task: &'a Task<'a>,
    grounds: &'a Grounds<'a>,
    /// The distance between lookouts on a straight leg.
    spacing: f64,
    pub least_saving: f64,
}

impl<'a> Shortcuts<'a> {
    pub(super) fn new(task: &'a Task<'a>, grounds: &'a Grounds<'a>) -> Self {
        let triangle = (task.duty.areas().1 / task.dual.len() as f64).sqrt();
        let spacing = (1.5 * triangle).min(task.lens.radius() / 2.0);
        Self {
            task,
            grounds,
            spacing,
            least_saving: 1e-3 * spacing,
        }
    }

    /// What is seen from a point. Nothing is, if a route cannot be made to stop there.
    pub(super) fn view(&self, point: Vec2) -> View {
        let view = self.task.lens.view(point, DVec2::X);
        if self.grounds.can_stop_at(point) {
            view
        } else {
            view.with_range(0.0)
        }
    }

    /// A path with further points along its legs.
    pub(super) fn with_lookouts(&self, path: &[Vec2], random: &mut Random) -> Vec<Vec2> {
        let mut points = vec![path[0]];
        for &[from, to] in path.array_windows() {
            let count = (length(&[from, to]) / self.spacing + random.unit() - 0.5)
                .clamp(0.0, LOOKOUTS_PER_LEG) as usize;
            for place in 0..count {
                let share = (place as f64 + 0.25 + 0.5 * random.unit()) / count as f64;
                let point = from.as_dvec2().lerp(to.as_dvec2(), share).as_vec2();
                points.extend(
                    self.fits([points[points.len() - 1], point, to])
                        .then_some(point),
                );
            }
            points.push(to);
        }
        points
    }

    /// Whether a point on a leg, as it was rounded, can be walked through.
    fn fits(&self, way: [Vec2; 3]) -> bool {
        self.grounds.can_stop_at(way[1]) && self.grounds.nav.is_walkable(&way)
    }

    /// The inner points of a shorter stretch between the ends of `old`, and the area of `duty` that
    /// they miss: at most what `may_lose` gives for the length saved. `old[stop]` is out of the way.
    pub(super) fn find(
        &self,
        old: &[Vec2],
        stop: usize,
        duty: &Ground,
        may_lose: &dyn Fn(f64) -> f64,
        random: &mut Random,
        steps: &mut usize,
    ) -> Option<(Vec<Lookout>, f64)> {
        let ends = [old[0], old[old.len() - 1]];
        // Gives what a way through some stops misses, unless it will do or is no shorter.
        let attempt = |stops: &[Vec2], random: &mut Random, steps: &mut usize| {
            let path = self.path(stops, steps).ok_or(None)?;
            let saved = length(old) - length(&path);
            if saved < self.least_saving {
                return Err(None);
            }
            let (lookouts, missed) = self.walk(&path, duty.clone(), random, steps);
            let lost: f64 = missed
                .iter()
                .map(|(triangle, cells)| self.task.area(*triangle, cells))
                .sum();
            let will_do = missed.is_empty() || (may_lose(saved) > 0.0 && lost <= may_lose(saved));
            if will_do {
                Ok((lookouts, lost))
            } else {
                Err(Some(missed))
            }
        };
        // Each try adds what the last one missed to a stop's work, or gives it a stop of its own.
        let (mut stops, mut open) = (ends.to_vec(), None::<(usize, Vec<Piece>)>);
        for _ in 0..5 {
            let mut missed = match attempt(&stops, random, steps) {
                Ok(found) => return Some(found),
                Err(Some(missed)) => missed,
                Err(None) => break,
            };
            random.shuffle(&mut missed);
            missed.truncate(if random.below(3) == 0 { 1 } else { 6 });
            let witnesses = self.corners_of(&missed, steps);
            let narrowed =
                open.take()
                    .filter(|_| random.below(3) > 0)
                    .and_then(|(place, pieces)| {
                        let pieces = witnesses
                            .iter()
                            .fold(pieces, |pieces, witness| witness.narrow(&pieces, steps));
                        (!pieces.is_empty()).then(|| {
                            stops.remove(place);
                            (place..place + 1, pieces)
                        })
                    });
            let (places, pieces) =
                narrowed.unwrap_or_else(|| (1..stops.len(), self.seeing_most(&witnesses, steps)));
            let via = |place: usize| {
                Some((
                    place,
                    self.via(stops[place - 1], stops[place], &pieces, steps)?,
                ))
            };
            let Some((place, (_, point))) = places
                .filter_map(via)
                .min_by(|a, b| a.1.0.total_cmp(&b.1.0))
            else {
                break;
            };
            stops.insert(place, point);
            open = Some((place, pieces));
        }
        // Last, the stop just gives way a little.
        let toward = old[stop - 1]
            .as_dvec2()
            .lerp(old[stop + 1].as_dvec2(), random.unit());
        let point = old[stop]
            .as_dvec2()
            .lerp(toward, libm::exp2(-4.0 * random.unit()))
            .as_vec2();
        let stops = [&old[..stop], &[point], &old[stop + 1..]].concat();
        self.grounds
            .can_stop_at(point)
            .then(|| attempt(&stops, random, steps).ok())?
    }

    fn path(&self, stops: &[Vec2], steps: &mut usize) -> Option<Vec<Vec2>> {
        let mut path = vec![stops[0]];
        for &[from, to] in stops.array_windows() {
            path.extend(&self.grounds.path(from, to, steps)?[1..]);
        }
        Some(path)
    }

    /// The inner points of a path, with some added, and what they miss of `duty`.
    fn walk(
        &self,
        path: &[Vec2],
        mut duty: Ground,
        random: &mut Random,
        steps: &mut usize,
    ) -> (Vec<Lookout>, Ground) {
        let mut points = self.with_lookouts(path, random);
        let look = |point: Vec2, duty: &mut Ground, steps: &mut usize| {
            let beams = self.task.beams(self.view(point), steps);
            *steps += 300 + beams.len();
            for beam in &beams {
                if let Ok(at) = duty.binary_search_by_key(&beam.triangle, |(triangle, _)| *triangle)
                {
                    self.task.light(&mut duty[at].1, beam, drop, steps);
                }
            }
            duty.retain(|(_, cells)| !cells.is_empty());
            Lookout { point, beams }
        };
        let inner = points[1..points.len() - 1].iter();
        let mut lookouts: Vec<Lookout> =
            inner.map(|&point| look(point, &mut duty, steps)).collect();
        for _ in 0..EXTRA_LOOKOUTS {
            let Some((leg, point)) = self.on_the_way(&points, &duty, steps) else {
                break;
            };
            points.insert(leg + 1, point);
            lookouts.insert(leg, look(point, &mut duty, steps));
        }
        (lookouts, duty)
    }

    /// A leg of a path, and a point on it that sees the middle of the first blind spot.
    fn on_the_way(
        &self,
        path: &[Vec2],
        missed: &Ground,
        steps: &mut usize,
    ) -> Option<(usize, Vec2)> {
        let (triangle, cells) = missed.first()?;
        let spot = middle(&self.task.shape(*triangle, &cells[largest(cells)?]));
        let witness = Witness::new(self.task, *triangle, spot, steps)?;
        *steps += 8 * witness.wedges.len() * path.len();
        path.array_windows()
            .enumerate()
            .find_map(|(leg, &[from, to])| {
                witness.wedges.iter().find_map(|&(triangle, rays)| {
                    let in_view = witness.part_of(rays, &[from.as_dvec2(), to.as_dvec2()])?;
                    let part = overlap(&in_view, &self.task.corners(triangle as usize));
                    let point = (part.len() > 1).then(|| middle(&part).as_vec2())?;
                    self.fits([from, point, to]).then_some((leg, point))
                })
            })
    }

    /// Witnesses in the corners of the largest cell of each triangle.
    fn corners_of(&self, missed: &Ground, steps: &mut usize) -> Vec<Witness> {
        let mut witnesses = Vec::new();
        for (triangle, cells) in missed {
            let shape = self
                .task
                .shape(*triangle, &cells[largest(cells).unwrap_or(0)]);
            let points = shape
                .iter()
                .step_by(shape.len().div_ceil(5))
                .map(|corner| corner.lerp(middle(&shape), 1e-7));
            witnesses.extend(
                points.filter_map(|point| Witness::new(self.task, *triangle, point, steps)),
            );
        }
        witnesses
    }

    /// Where the first witness is seen, and with it each further one that can be.
    fn seeing_most(&self, witnesses: &[Witness], steps: &mut usize) -> Vec<Piece> {
        let first = witnesses
            .first()
            .map(|first| first.stations(self.task, steps));
        let rest = witnesses.iter().skip(1);
        rest.fold(first.unwrap_or_default(), |pieces, witness| {
            witness.narrow_if_possible(pieces, steps)
        })
    }

    /// A point of the pieces that is little out of the way between two others, and by how much.
    fn via(
        &self,
        from: Vec2,
        to: Vec2,
        pieces: &[Piece],
        steps: &mut usize,
    ) -> Option<(f64, Vec2)> {
        let direct = self.grounds.path(from, to, steps)?;
        // The point is chosen as if the ways to it were straight from the last corners before it.
        let mut anchors: Vec<[Vec2; 2]> = direct.array_windows().copied().collect();
        let mut best: Option<(f64, Vec2)> = None;
        for _ in 0..4 {
            *steps += 25 * anchors.len() * pieces.len();
            let choices = anchors.iter().flat_map(|anchors| {
                let [a, b] = anchors.map(DVec2::from);
                pieces.iter().map(move |piece| {
                    let place = stopover(&piece.shape, a, b);
                    (
                        a.distance(place) + place.distance(b) - a.distance(b),
                        piece,
                        place,
                    )
                })
            });
            let (_, piece, place) = choices.min_by(|a, b| a.0.total_cmp(&b.0))?;
            // A little inside, so that rounding cannot take it out of the witnesses' sight.
            let inside = (middle(&piece.shape) - place).clamp_length_max(2.0 * self.least_saving);
            let Some(point) = self.task.stations.settle(piece.triangle, place + inside) else {
                break;
            };
            let (there, back) = (
                self.grounds.path(from, point, steps)?,
                self.grounds.path(point, to, steps)?,
            );
            let detour = length(&there) + length(&back) - length(&direct);
            if best.is_some_and(|(least, _)| least <= detour) {
                break;
            }
            best = Some((detour, point));
            anchors = vec![[there[there.len() - 2], back[1]]];
        }
        best
    }
}
