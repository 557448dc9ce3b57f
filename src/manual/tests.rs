//! Makes a doc test of each Rust block in the manual, if the features that its page needs are on.
//!
//! A page is included alone here, so that a failure names its own file and line.

macro_rules! pages {
    ($($name:ident: $file:literal,)*) => {
        $(#[doc = include_str!(concat!("../../docs/", $file))] mod $name {})*
    };
}

pages! {
    algorithms: "algorithms.md",
    meshing: "meshing.md",
    outlines: "outlines.md",
}

#[cfg(feature = "plugin")]
pages! {
    guard_planning: "guard-planning.md",
    live_levels: "live-levels.md",
    navigation: "navigation.md",
}

#[cfg(feature = "demo")]
pages! {
    editor: "editor.md",
    import: "import.md",
    level_files: "level-files.md",
    plugin: "plugin.md",
    readme: "../README.md",
    styling: "styling.md",
    visibility_and_guards: "visibility-and-guards.md",
}

#[cfg(all(feature = "demo", feature = "avian2d", feature = "serialize"))]
pages! {
    agents: "agents.md",
    fitting_in: "fitting-in.md",
    physics: "physics.md",
    tutorial: "tutorial.md",
}
