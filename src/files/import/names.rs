//! What a designer means by the name of a layer, a class or a value.

use std::collections::BTreeSet;

use crate::files::warnings::list_names;
use crate::files::{ImportOptions, LevelFormat};

/// What a name makes of a thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Floor,
    /// Named in [`ImportOptions::floor`], which unlike the usual names holds for tiles too.
    ChosenFloor,
    /// Named by the very word "obstacle". As in release 0.1, such a shape does not stop sight.
    Obstacle,
    Solid,
    Decoration,
    Area,
    Link,
    Guard,
    Hole,
}

/// What the names of a thing, and of the layers around it, say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Naming {
    said: Option<Meaning>,
    is_passable: bool,
}

impl Naming {
    pub fn meaning(self) -> Option<Meaning> {
        match self.said {
            Some(Meaning::Obstacle | Meaning::Solid) if self.is_passable => {
                Some(Meaning::Decoration)
            }
            said => said,
        }
    }

    pub fn is_solid(self) -> bool {
        matches!(self.meaning(), Some(Meaning::Obstacle | Meaning::Solid))
    }

    /// Whether tiles with this naming are something to walk on.
    pub fn is_ground(self) -> bool {
        matches!(self.said, Some(Meaning::Area | Meaning::ChosenFloor))
    }

    pub fn is_passable(self) -> bool {
        self.is_passable
    }

    /// This naming, inside a layer that has the naming `outer`.
    pub fn within(self, outer: Self) -> Self {
        let said = match (self.said, outer.said) {
            // In a side view, the floors are among the things that one collides with.
            (Some(Meaning::Floor), Some(Meaning::Solid)) => outer.said,
            (Some(Meaning::Solid), Some(Meaning::Obstacle)) => outer.said,
            (own, outer) => own.or(outer),
        };
        Self {
            said,
            is_passable: self.is_passable || outer.is_passable,
        }
    }
}

/// Reads names by the user's options, and remembers which it has met.
pub struct Names<'a> {
    options: &'a ImportOptions,
    format: LevelFormat,
    met: BTreeSet<String>,
}

impl<'a> Names<'a> {
    pub fn new(options: &'a ImportOptions, format: LevelFormat) -> Self {
        Self {
            options,
            format,
            met: BTreeSet::new(),
        }
    }

    /// The naming of a thing inside `outer`. The first of `names` that has a meaning gives it.
    /// `flags`, such as true properties, count only where the options name them.
    pub fn read(&mut self, outer: Naming, names: &[&str], flags: &[&str]) -> Naming {
        let options = self.options;
        let all = || names.iter().chain(flags).filter(|name| !name.is_empty());
        for &name in all() {
            if !self.met.contains(name) {
                self.met.insert(name.to_owned());
            }
        }
        let is_in = |list: &[String]| all().any(|name| is_listed(name, list));
        let first = |meaning: &dyn Fn(&str) -> _| names.iter().find_map(|name| meaning(name));
        let is_allowed = |meaning: &Meaning| match meaning {
            Meaning::Floor => options.floor.is_empty(),
            Meaning::Obstacle | Meaning::Solid => options.solid.is_empty(),
            Meaning::Hole => matches!(self.format, LevelFormat::Tmx | LevelFormat::Tmj),
            Meaning::Guard => self.format != LevelFormat::Svg,
            _ => true,
        };
        let said = if is_in(&options.solid) {
            Some(Meaning::Solid)
        } else if is_in(&options.floor) {
            Some(Meaning::ChosenFloor)
        } else {
            first(&|name| keyword(name).filter(is_allowed)).or_else(|| {
                let loose = first(&|name| loose_keyword(name).filter(is_allowed));
                // A word that release 0.1 did not know takes no shape out of an obstacle layer.
                let is_overruled = loose == Some(Meaning::Floor) && outer.said.is_some();
                loose.filter(|_| !is_overruled && !options.shapes_only)
            })
        };
        let is_passable = is_in(&options.passable);
        Naming { said, is_passable }.within(outer)
    }

    /// Like [`read`](Self::read) for an object's own name, which is a label more than a kind. It
    /// counts only where nothing else does, and only if it is the bare word, perhaps numbered.
    pub fn read_label(&self, naming: Naming, name: &str, is_line: bool) -> Naming {
        let bare = letters(name);
        let options = self.options;
        let said = match loose_keyword(name) {
            _ if options.shapes_only => None,
            Some(Meaning::Floor) if options.floor.is_empty() => Some(Meaning::Floor),
            _ if is_line && options.solid.is_empty() && is_solid_word(&bare) => {
                Some(Meaning::Solid)
            }
            _ => None,
        };
        Naming {
            said: naming.said.or(said),
            ..naming
        }
    }

    /// The names in the options that nothing in the file has, as a warning.
    pub fn unmatched(&self) -> Option<String> {
        let options = self.options;
        let wanted = (options.solid.iter().chain(&options.passable)).chain(&options.floor);
        let is_unmet = |name: &&String| !self.met.iter().any(|met| is_same(met, name));
        let unmet: Vec<_> = wanted.filter(is_unmet).collect();
        let names = list_names(unmet.iter());
        (!unmet.is_empty()).then(|| format!("nothing is named {names}; {}", self.choices()))
    }

    /// The names that the options could give.
    pub fn choices(&self) -> String {
        match self.met.len() {
            0 => "the file has no names".to_owned(),
            _ => format!("the file has {}", list_names(self.met.iter())),
        }
    }
}

fn is_listed(name: &str, list: &[String]) -> bool {
    list.iter().any(|listed| is_same(listed, name))
}

/// Whether two names are equal but for letter case.
pub fn is_same(a: &str, b: &str) -> bool {
    let folded = |name| str::trim(name).chars().flat_map(char::to_lowercase);
    folded(a).eq(folded(b))
}

/// The words of release 0.1, singular or plural.
pub fn keyword(name: &str) -> Option<Meaning> {
    let name = name.trim().to_ascii_lowercase();
    Some(match name.strip_suffix('s').unwrap_or(&name) {
        "floor" => Meaning::Floor,
        "obstacle" => Meaning::Obstacle,
        "decoration" => Meaning::Decoration,
        "hole" => Meaning::Hole,
        "guard" => Meaning::Guard,
        _ => return None,
    })
}

/// The words that may be numbered or spelled in several ways, and those that start a solid's name.
fn loose_keyword(name: &str) -> Option<Meaning> {
    let bare = letters(name);
    match bare.strip_suffix('s').unwrap_or(&bare) {
        "floor" | "walkable" | "walkablearea" | "navmesh" | "navmeshe" => Some(Meaning::Floor),
        "navarea" => Some(Meaning::Area),
        "navlink" => Some(Meaning::Link),
        _ => is_solid_word(&first_word(name).to_lowercase()).then_some(Meaning::Solid),
    }
}

fn is_solid_word(word: &str) -> bool {
    let singular = word.strip_suffix('s').unwrap_or(word);
    ["collision", "collider", "solid", "wall", "obstacle"].contains(&singular)
}

/// "Nav Mesh_2" gives "navmesh".
fn letters(name: &str) -> String {
    let letters = name.chars().filter(|c| c.is_alphabetic());
    letters.flat_map(char::to_lowercase).collect()
}

/// "wall" of "wall_2" and of "wallTop", but all of "wallpaper".
fn first_word(name: &str) -> &str {
    let name = name.trim_start();
    let mut after_small = false;
    let end = name.find(|letter: char| {
        let is_end = !letter.is_alphabetic() || (after_small && letter.is_uppercase());
        after_small = letter.is_lowercase();
        is_end
    });
    &name[..end.unwrap_or(name.len())]
}
