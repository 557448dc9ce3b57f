//! Rebuild counts and times, as Bevy diagnostics.

use std::mem;
use std::time::Duration;

use bevy::diagnostic::{Diagnostic, DiagnosticPath, Diagnostics, RegisterDiagnostic};
use bevy::prelude::*;

use super::{PolygonRejected, PolygonTriangulated, TriangulationSystems};

/// Publishes, for each frame, how many polygons were rebuilt and how long that took.
///
/// Read the figures from Bevy's `DiagnosticsStore`, or print them with `LogDiagnosticsPlugin`.
///
/// ```
/// use bevy::diagnostic::LogDiagnosticsPlugin;
/// use bevy::prelude::*;
/// use bevy_triangulation::prelude::*;
///
/// fn plugin(app: &mut App) {
///     app.add_plugins((TriangulationDiagnosticsPlugin::default(), LogDiagnosticsPlugin::default()));
/// }
/// ```
#[derive(Debug, Default)]
#[non_exhaustive]
#[doc(alias = "profiling")]
pub struct TriangulationDiagnosticsPlugin;

impl TriangulationDiagnosticsPlugin {
    /// How many polygons got new results.
    pub const REBUILDS: DiagnosticPath = DiagnosticPath::const_new("triangulation/rebuilds");
    /// How many outlines were rejected.
    pub const REJECTIONS: DiagnosticPath = DiagnosticPath::const_new("triangulation/rejections");
    /// The milliseconds that those rebuilds took, summed over all threads.
    pub const REBUILD_TIME: DiagnosticPath =
        DiagnosticPath::const_new("triangulation/rebuild_time");
}

#[derive(Resource, Default)]
struct Tally {
    rebuilds: u32,
    rejections: u32,
    time: Duration,
}

impl Plugin for TriangulationDiagnosticsPlugin {
    fn build(&self, app: &mut App) {
        app.register_diagnostic(Diagnostic::new(Self::REBUILDS))
            .register_diagnostic(Diagnostic::new(Self::REJECTIONS))
            .register_diagnostic(Diagnostic::new(Self::REBUILD_TIME).with_suffix("ms"))
            .init_resource::<Tally>()
            .add_observer(|event: On<PolygonTriangulated>, mut tally: ResMut<Tally>| {
                tally.rebuilds += 1;
                tally.time += event.time;
            })
            .add_observer(|_: On<PolygonRejected>, mut tally: ResMut<Tally>| tally.rejections += 1)
            .add_systems(PostUpdate, publish.after(TriangulationSystems::Rebuild));
    }
}

fn publish(mut tally: ResMut<Tally>, mut diagnostics: Diagnostics) {
    type Paths = TriangulationDiagnosticsPlugin;

    let tally = mem::take(&mut *tally);
    diagnostics.add_measurement(&Paths::REBUILDS, || tally.rebuilds.into());
    diagnostics.add_measurement(&Paths::REJECTIONS, || tally.rejections.into());
    diagnostics.add_measurement(&Paths::REBUILD_TIME, || tally.time.as_secs_f64() * 1e3);
}
