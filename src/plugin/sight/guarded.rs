//! The component that asks for guards, and the one that holds them.

use std::sync::{Arc, OnceLock};

use bevy::prelude::*;

use crate::dual::DualTree;
use crate::guards::{GuardError, GuardPlanner, GuardSolver, Placement, Progress, ThreeColoring};
use crate::visibility::{Coverage, SightError, View};

/// Keeps [`Guards`] placed on an entity that has a [`DualTree`] or joins floors, as its floors are
/// edited and what blocks sight in it moves.
///
/// Positions and the range are in the level's own coordinates.
///
/// ```
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn spawn_museum(mut commands: Commands) {
///     let hall = Outline2d::from(Rectangle::new(40.0, 20.0));
///     let at_the_door = vec2(0.0, -9.0);
///     commands.spawn((TriangulatedPolygon::new(hall), Guarded::default().with_pinned([at_the_door])));
/// }
///
/// fn post_guards(museums: Query<&Guards, Changed<Guards>>) {
///     for guards in &museums {
///         info!("guards at {:?}", guards.positions());
///     }
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[cfg_attr(
    feature = "serialize",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[doc(alias = "art gallery")]
pub struct Guarded {
    /// How guards are added to the pinned ones.
    pub method: GuardMethod,
    /// Guards that stay where they are. They may stand anywhere; one off the floor sees nothing.
    pub pinned: Vec<Vec2>,
    /// How far each guard sees. Colouring takes no account of it, and may leave blind spots.
    pub range: Option<f32>,
    /// The most steps that the solver takes, as in [`GuardSolver::budget`].
    pub budget: u64,
    /// More pinned guards, each with a facing, cone and range of its own.
    #[reflect(default)]
    pub pinned_views: Vec<View>,
    /// The settings of [`GuardMethod::Planned`], with a range and a budget of their own.
    #[reflect(default)]
    pub planner: GuardPlanner,
}

/// The guards that a level file pins, on the level's root. They count as [`Guarded::pinned_views`],
/// or as [`Guarded::pinned`] if they have no cone and no range.
#[derive(Component, Clone, Default, PartialEq)]
pub(in crate::plugin) struct LevelPins {
    pub plain: Vec<Vec2>,
    pub views: Vec<View>,
}

/// How a [`Guarded`] level gets guards besides the pinned ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Reflect)]
#[cfg_attr(feature = "serialize", derive(serde::Serialize, serde::Deserialize))]
#[reflect(Clone, Debug, Default, PartialEq, Hash)]
#[non_exhaustive]
pub enum GuardMethod {
    /// It gets none.
    PinnedOnly,
    /// By [`ThreeColoring`], in the frame of each edit.
    ThreeColoring,
    /// By colouring at once, and then by a [`GuardSolver`] in the background, whose answers show as
    /// it finds them. An edit stops the solver and drops what it has not yet shown.
    #[default]
    Fewest,
    /// By [`Guarded::planner`], in the background: anywhere, with cones, or for a share of the level.
    /// Until its first answer there are only the pinned guards.
    Planned,
}

impl Default for Guarded {
    fn default() -> Self {
        Self {
            method: GuardMethod::default(),
            pinned: Vec::new(),
            range: None,
            budget: GuardSolver::DEFAULT_BUDGET,
            pinned_views: Vec::new(),
            planner: GuardPlanner::default(),
        }
    }
}

impl Guarded {
    /// Sets [`method`](Self::method).
    #[must_use]
    pub fn with_method(self, method: GuardMethod) -> Self {
        Self { method, ..self }
    }

    /// Sets [`pinned`](Self::pinned).
    #[must_use]
    pub fn with_pinned(self, pinned: impl IntoIterator<Item = Vec2>) -> Self {
        let pinned = Vec::from_iter(pinned);
        Self { pinned, ..self }
    }

    /// Sets [`range`](Self::range).
    #[must_use]
    pub fn with_range(self, range: impl Into<Option<f32>>) -> Self {
        let range = range.into();
        Self { range, ..self }
    }

    /// Sets [`budget`](Self::budget).
    #[must_use]
    pub fn with_budget(self, budget: u64) -> Self {
        Self { budget, ..self }
    }

    /// Sets [`planner`](Self::planner), and the method to [`GuardMethod::Planned`].
    #[must_use]
    pub fn with_planner(self, planner: GuardPlanner) -> Self {
        Self {
            planner,
            ..self.with_method(GuardMethod::Planned)
        }
    }

    /// All the pinned guards, in the order that answers have them.
    pub(super) fn all_pinned(&self) -> impl Iterator<Item = View> + '_ {
        let plain = self
            .pinned
            .iter()
            .map(|&eye| View::new(eye).with_range(self.range));
        let planned = (self.planner.pinned.iter()).filter(|_| self.method == GuardMethod::Planned);
        plain.chain(self.pinned_views.iter().chain(planned).copied())
    }
}

/// The guards of a [`Guarded`] level, always for the level as it is now.
///
/// It counts as changed when the guards do and when the solver ends, not as its progress moves on.
#[derive(Component, Debug)]
#[component(clone_behavior = Ignore)]
pub struct Guards {
    /// What they were placed for.
    pub(super) level: Arc<DualTree>,
    /// That of the level's sight, if it is more than a bare polygon.
    pub(super) revision: Option<u64>,
    pub(super) settings: Guarded,
    coloring: ThreeColoring,
    /// They serve until the solver has an answer.
    first_positions: Vec<Vec2>,
    first_views: Vec<View>,
    first_coverage: OnceLock<Option<Coverage>>,
    pub(super) placement: Option<Placement>,
    pub(super) progress: Option<Progress>,
    error: Option<SightError>,
    pub(super) planner_error: Option<GuardError>,
}

impl Guards {
    pub(super) fn new(level: Arc<DualTree>, settings: &Guarded) -> Self {
        let coloring = ThreeColoring::new(&level);
        // An empty level refuses the same numbers as any other.
        let view = |&eye: &Vec2| View::new(eye).with_range(settings.range);
        let probes = settings.all_pinned().chain([view(&Vec2::ZERO)]);
        let error = Coverage::new(&DualTree::default(), probes).err();

        let mut first_views = Vec::new();
        if error.is_none() {
            first_views.extend(settings.all_pinned());
            if matches!(
                settings.method,
                GuardMethod::ThreeColoring | GuardMethod::Fewest
            ) {
                let is_new = |guard: &&Vec2| !settings.pinned.contains(guard);
                first_views.extend(coloring.guards().iter().filter(is_new).map(view));
            }
        }
        let (searches, budget) = match settings.method {
            GuardMethod::Planned => (true, settings.planner.budget),
            method => (method == GuardMethod::Fewest, settings.budget),
        };
        let waiting = Progress {
            guards: first_views.len(),
            lower_bound: settings.all_pinned().count(),
            work: 0,
            budget,
        };
        Self {
            level,
            revision: None,
            settings: settings.clone(),
            coloring,
            first_positions: first_views.iter().map(|view| view.eye).collect(),
            first_views,
            first_coverage: OnceLock::new(),
            placement: None,
            progress: (searches && error.is_none()).then_some(waiting),
            error,
            planner_error: None,
        }
    }

    /// Where the guards stand: the pinned ones as given, then the added ones.
    pub fn positions(&self) -> &[Vec2] {
        self.placement
            .as_ref()
            .map_or(&self.first_positions, Placement::guards)
    }

    /// The same guards, each with its range, facing and cone.
    pub fn views(&self) -> &[View] {
        self.placement
            .as_ref()
            .map_or(&self.first_views, Placement::views)
    }

    /// The level's colouring, whatever the method.
    pub fn coloring(&self) -> &ThreeColoring {
        &self.coloring
    }

    /// What the guards see, unless there is an [`error`](Self::error). It is worked out on first use.
    pub fn coverage(&self) -> Option<&Coverage> {
        self.placement
            .as_ref()
            .map(Placement::coverage)
            .or_else(|| {
                let measure = || Coverage::new(&self.level, &self.first_views).ok();
                let coverage = self.first_coverage.get_or_init(measure);
                coverage.as_ref().filter(|_| self.error.is_none())
            })
    }

    /// How far the solver has come, for as long as it waits or works.
    pub fn progress(&self) -> Option<Progress> {
        self.progress
    }

    /// What the solver has proven so far, as in [`Placement::lower_bound`]. Other methods prove
    /// nothing.
    pub fn lower_bound(&self) -> Option<usize> {
        let so_far = self.progress.map(|progress| progress.lower_bound);
        so_far.or(self.placement.as_ref().map(Placement::lower_bound))
    }

    /// Whether the solver has proven that no fewer guards will do.
    pub fn is_optimal(&self) -> bool {
        self.placement.as_ref().is_some_and(Placement::is_optimal)
    }

    /// Why there are no guards: the range or a pinned position cannot be used.
    pub fn error(&self) -> Option<&SightError> {
        self.error.as_ref()
    }

    /// Why [`GuardMethod::Planned`] has added no guards.
    pub fn planner_error(&self) -> Option<&GuardError> {
        self.planner_error.as_ref()
    }
}
