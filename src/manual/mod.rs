//! The pages of the manual that belong to no one module. There is no code here.
//!
//! The [crate's page](crate#contents) lists them all, with the guides that open the other modules.
//! Pictures are left out; they are in the repository's `docs` folder.

// Each text lives in `docs/`. `links.md` goes before it, and so overrides its links with ones that
// work in rustdoc: Markdown takes the first definition of a label. `docs/check-links` writes that file.

#[cfg(doctest)]
mod tests;

macro_rules! page {
    ($name:ident, $file:literal, $summary:literal) => {
        #[doc = concat!($summary, "\n")]
        #[doc = include_str!("links.md")]
        #[doc = include_str!(concat!("../../docs/", $file))]
        #[cfg(not(doctest))]
        pub mod $name {}
    };
}

page! { tutorial, "tutorial.md", "From an empty project to a level with a collider, an agent and a guard." }
page! { examples, "examples.md", "What each of the repository's examples shows." }
page! { outlines, "outlines.md", "What the cutter takes and promises, boolean operations, and the dual tree." }
page! { styling, "styling.md", "How a polygon looks." }
page! { meshing, "meshing.md", "Meshes with inner vertices, and outlines in any plane." }
page! { physics, "physics.md", "Colliders for avian and rapier." }
page! { agents, "agents.md", "Entities that walk by themselves: crowds, links, and ground that costs more." }
page! { import, "import.md", "Levels from Tiled, LDtk, SVG, GeoJSON and images." }
page! { inspect, "inspect.md", "Level tooling on the command line." }
page! { fitting_in, "fitting-in.md", "Schedules, saves, 2D games, the web and Bevy's versions." }
page! { performance, "performance.md", "The cutter beside its peers." }
page! { architecture, "architecture.md", "The modules, how the cutter works, and the checks." }
