//! From a planner's settings to a task, to the search that suits it, to a placement.

use std::ops::ControlFlow;

use bevy_math::DVec2;

use super::clipping::Clipping;
use super::convex::bounds;
use super::duties::Duties;
use super::fill::{MAX_GUARDS, fill};
use super::lens::Lens;
use super::meter::Meter;
use super::search::Search;
use super::stations::Stations;
use super::task::Task;
use super::{Goal, GuardError, GuardPlanner, Placement, Progress, Stand, everything, most};
use crate::dual::DualTree;
use crate::outline::Outline;
use crate::visibility::{Coverage, Shadows, SightError, View};

/// Above this share, the samples that steer the search for a share are too coarse to help.
const NEARLY_ALL: f32 = 0.999_99;

/// Is told of each better answer, as the added guards and the progress with them.
pub(super) type Improved<'a> = &'a mut dyn FnMut(&[View], Progress);

impl GuardPlanner {
    pub(super) fn plan(
        &self,
        dual: &DualTree,
        report: &mut dyn FnMut(Progress) -> ControlFlow<()>,
        mut improved: Option<&mut dyn FnMut(Placement)>,
    ) -> Result<Placement, GuardError> {
        let mut meter = self.meter(report)?;
        let watched = self.watched_part(dual)?;
        let rounder = self.rounder_level(dual);
        let level = rounder.as_ref().unwrap_or(dual);
        let mut task = self.task(
            level,
            Stations::new(level.triangulation(), self)?,
            &mut meter,
        )?;
        let unreachable = match self.goal {
            Goal::Count(_) => Some(Outline::default()),
            _ if self.is_for_vertex_solver() => None,
            _ => Some(task.give_up_unreachable(&mut meter)?.outline()),
        };
        let placement = |added: &[View], progress: Progress| {
            let views = [&self.pinned, added].concat();
            let coverage = measure(dual, &watched, &views)?;
            Ok(Placement::new(
                views,
                progress.lower_bound,
                coverage,
                unreachable.clone(),
            ))
        };
        let mut share = |added: &[View], progress| {
            if let Some(improved) = &mut improved
                && let Ok::<_, GuardError>(placement) = placement(added, progress)
            {
                improved(placement);
            }
        };
        let mut added = self.search(&mut task, &mut meter, &mut share)?;
        if rounder.is_none() {
            self.mend_slivers(&task, &watched, &mut added, &mut meter)?;
        }
        meter.report();
        placement(&added, meter.progress)
    }

    pub(super) fn meter<'m>(
        &self,
        report: &'m mut dyn FnMut(Progress) -> ControlFlow<()>,
    ) -> Result<Meter<'m>, GuardError> {
        self.check()?;
        let mut meter = Meter::new(self.budget, report);
        meter.pinned = self.pinned.len();
        meter.record(0, 0);
        if self.threads > 0 {
            meter.threads = self.threads;
        }
        Ok(meter)
    }

    /// The share that is asked for, unless that is as good as everything.
    fn share(&self) -> Option<f32> {
        match self.goal {
            Goal::Share(share) if share < NEARLY_ALL => Some(share),
            _ => None,
        }
    }

    fn wants_everything(&self) -> bool {
        self.share().is_none() && !matches!(self.goal, Goal::Count(_))
    }

    fn is_for_vertex_solver(&self) -> bool {
        let is_plain = self.wall_distance == 0.0 && self.allowed.is_none();
        let looks_around = self.angle >= std::f32::consts::TAU;
        self.stand == Stand::Vertices && is_plain && looks_around && self.wants_everything()
    }

    /// The level in Delaunay triangles, through which sight is quicker. A search for everything
    /// stays with the caller's, as the sliver tolerance depends on them.
    pub(super) fn rounder_level(&self, dual: &DualTree) -> Option<DualTree> {
        (!self.wants_everything()).then(|| {
            let mut mesh = dual.triangulation().clone();
            mesh.make_delaunay();
            DualTree::new(&mesh)
        })
    }

    pub(super) fn watched_part<'a>(&self, dual: &'a DualTree) -> Result<Shadows<'a>, GuardError> {
        let mesh = dual.triangulation();
        let Some(region) = &self.watched else {
            return Ok(Shadows::everywhere(mesh));
        };
        let clipping = Clipping::of_region(mesh, region);
        let clipping = clipping.map_err(GuardError::region("the watched region"))?;
        Ok(Shadows::within(mesh, &clipping.shapes, &clipping.near))
    }

    pub(super) fn task<'a>(
        &self,
        dual: &'a DualTree,
        stations: Stations<'a>,
        meter: &mut Meter,
    ) -> Result<Task<'a>, GuardError> {
        let mut duty = self.watched_part(dual)?;
        // The margin is for the slivers by which two ways of cutting the same shadows may differ.
        let unseen = |share: f32| 1.0 - f64::from(share) * (1.0 + 2.0 * Coverage::SLIVER);
        let allowance = self.share().map_or(0.0, unseen) * duty.areas().0;
        meter.spend_on_sight(duty.light_views(dual, self.pinned.iter().copied())?.1);
        let mut task = Task {
            dual,
            mesh: dual.triangulation(),
            stations,
            lens: Lens::new(self.range, self.angle)?,
            duty,
            allowance,
            keepers: Vec::new(),
        };
        if task.stations.is_empty() && !task.is_met_by(&task.duty) {
            return Err(GuardError::NowhereToStand);
        }
        if !matches!(self.goal, Goal::Count(_)) && !self.is_for_vertex_solver() {
            check_size(&task)?;
            // A guard then cuts only the cells near it, even in a field of two triangles.
            task.duty.dice(4.0 * task.lens.radius());
        }
        Ok(task)
    }

    /// The added guards. Their lower bound is left in the meter.
    pub(super) fn search(
        &self,
        task: &mut Task,
        meter: &mut Meter,
        improved: Improved,
    ) -> Result<Vec<View>, GuardError> {
        if task.is_met_by(&task.duty) {
            return Ok(Vec::new());
        }
        match self.goal {
            Goal::Count(count) => {
                let count = count.saturating_sub(self.pinned.len());
                let mut found = most::see_most(task, count, meter, improved)?;
                if let Some(all) = fewer_for_all(task, count, &found, meter) {
                    return Ok(all);
                }
                if found.len() < count && check_size(task).is_ok() {
                    // Guards that are left over go to what fell between the samples.
                    let more = fill(task, &mut task.left_by(&found, meter), meter);
                    found.extend(more.unwrap_or_default());
                    found.truncate(count);
                    meter.record(found.len(), 0);
                }
                Ok(found)
            }
            _ if task.allowance > 0.0 => most::see_share(task, meter, improved),
            _ if self.is_for_vertex_solver() => on_vertices(task, meter, improved),
            _ => see_everything(task, meter, improved),
        }
    }

    /// Shadows that are cut in another order can leave another sliver. This adds a guard for any
    /// that [`Coverage`] would find.
    pub(super) fn mend_slivers(
        &self,
        task: &Task,
        watched: &Shadows,
        added: &mut Vec<View>,
        meter: &mut Meter,
    ) -> Result<(), GuardError> {
        let lower_bound = meter.progress.lower_bound - meter.pinned;
        for _ in 0..if task.stations.are_everywhere { 4 } else { 0 } {
            let mut dark = Shadows::of_cells(task.mesh, watched.cells().to_vec());
            dark.light_views(task.dual, self.pinned.iter().chain(&*added).copied())?;
            match meter.regardless(|meter| fill(task, &mut dark, meter))? {
                more if more.is_empty() => break,
                more => added.extend(more),
            }
        }
        meter.record(added.len(), lower_bound);
        Ok(())
    }
}

/// What some guards see of the watched part of a level.
pub(super) fn measure(
    dual: &DualTree,
    watched: &Shadows,
    views: &[View],
) -> Result<Coverage, SightError> {
    let mut dark = watched.clone();
    let (outside, _) = dark.light_views(dual, views.iter().copied())?;
    Ok(Coverage::of(&dark, outside).out_of(watched.areas().0))
}

/// Refuses a range or cone with which the duty would take more guards than anyone wants.
fn check_size(task: &Task) -> Result<(), GuardError> {
    let (low, high) = bounds(task.mesh.vertices().iter().map(|vertex| vertex.as_dvec2()));
    let radius = task.lens.radius().min(low.distance(high));
    let by_area = task.duty.areas().0 / (task.lens.angle() / 2.0 * radius * radius);
    let length = |(triangle, cells): (usize, &Vec<_>)| {
        let corners = cells.iter().flat_map(|cell| task.shape(triangle, cell));
        let (low, high) = bounds(corners);
        (high - low).max(DVec2::ZERO).max_element()
    };
    let longest = task
        .duty
        .cells()
        .iter()
        .enumerate()
        .map(length)
        .fold(0.0, f64::max);
    if by_area.max(longest / (2.0 * radius)) > MAX_GUARDS as f64 {
        return Err(GuardError::TooManyGuards { limit: MAX_GUARDS });
    }
    Ok(())
}

/// The search of [`GuardSolver`](super::GuardSolver), which can prove its answer.
fn on_vertices(
    task: &Task,
    meter: &mut Meter,
    improved: Improved,
) -> Result<Vec<View>, GuardError> {
    meter.record(task.mesh.vertices().len(), 0);
    let duties = Duties::new(task.dual, &mut task.duty.clone(), task.lens.reach, meter);
    let duties = duties.map_err(|_| GuardError::Stopped)?;
    let view = |&vertex: &u32| {
        task.lens
            .view(task.mesh.vertices()[vertex as usize], DVec2::X)
    };
    let views = |chosen: &[u32]| chosen.iter().map(view).collect::<Vec<View>>();
    let chosen =
        Search::new(&duties, meter).run(|chosen, progress| improved(&views(chosen), progress));
    Ok(views(&chosen))
}

fn see_everything(
    task: &Task,
    meter: &mut Meter,
    improved: Improved,
) -> Result<Vec<View>, GuardError> {
    let is_plain = task.stations.are_everywhere && !task.lens.is_cone();
    let first = if is_plain && task.lens.radius().is_infinite() {
        // Guards on vertices are a good start, but their bound does not hold for free ones.
        meter.record(task.mesh.vertices().len(), 1);
        let Progress {
            lower_bound,
            budget,
            ..
        } = meter.progress;
        let mut unproven = |guards: &[View], progress| {
            improved(
                guards,
                Progress {
                    lower_bound,
                    budget,
                    ..progress
                },
            );
        };
        meter.for_a_part(0.25, true, |meter| on_vertices(task, meter, &mut unproven))?
    } else {
        fill(task, &mut task.duty.clone(), meter)?
    };
    Ok(everything::improve(task, first, meter, improved))
}

/// At most `count` guards that see everything, if those `found` suggest that there are such.
fn fewer_for_all(
    task: &mut Task,
    count: usize,
    found: &[View],
    meter: &mut Meter,
) -> Option<Vec<View>> {
    let is_near =
        found.len() < count || task.left_by(found, meter).areas().0 < 1e-5 * task.duty.areas().0;
    if !is_near || check_size(task).is_err() {
        return None;
    }
    let all = meter.for_a_part(1.0, false, |meter| {
        task.give_up_unreachable(meter).ok()?;
        see_everything(task, meter, &mut |_, _| {}).ok()
    });
    let all = all.filter(|all| all.len() <= count)?;
    meter.record(all.len(), 0);
    Some(all)
}
