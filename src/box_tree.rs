//! A fixed tree of bounding boxes, to find the walls or pieces near a place.

use bevy_math::{DVec2, Rect, Vec2, Vec4};

const BRANCHES: usize = 8;
/// Fewer boxes than this are left in the order given, which along a ring is already a good one.
const FEWEST_TO_SORT: usize = 512;

/// Each level holds a box around every [`BRANCHES`] boxes of the level below.
#[derive(Clone, Debug, Default)]
pub(crate) struct BoxTree {
    /// Level after level, from the leaves. A box is `(min, -max)`, so that one comparison of four
    /// lanes tests an overlap.
    boxes: Vec<Vec4>,
    /// Where each level starts, and where the last one ends.
    levels: Vec<usize>,
    /// The item of each leaf.
    items: Vec<u32>,
}

impl BoxTree {
    /// Items are numbered in the order of their boxes.
    pub fn new(boxes: &[Rect]) -> Self {
        let mut tree = Self::default();
        tree.rebuild(boxes);
        tree
    }

    /// As [`new`](Self::new), but keeps the buffers.
    pub fn rebuild(&mut self, boxes: &[Rect]) {
        self.items.clear();
        self.items.extend(0..boxes.len() as u32);
        if boxes.len() >= FEWEST_TO_SORT {
            let middle = |item: u32| {
                let Rect { min, max } = boxes[item as usize];
                min.as_dvec2().midpoint(max.as_dvec2())
            };
            let curve = ZOrder::around(self.items.iter().map(|&item| middle(item)));
            self.items
                .sort_by_cached_key(|&item| curve.key(middle(item)));
        }
        let leaves = self.items.iter().map(|&item| boxes[item as usize]);
        self.boxes.clear();
        self.boxes
            .extend(leaves.map(|leaf| lanes(leaf.min, -leaf.max)));
        self.levels.clear();
        self.levels.extend([0, boxes.len()]);
        while let [.., start, end] = self.levels[..]
            && end - start > BRANCHES
        {
            for first in (start..end).step_by(BRANCHES) {
                let children = self.boxes[first..end.min(first + BRANCHES)].iter().copied();
                self.boxes.push(children.fold(Vec4::INFINITY, Vec4::min));
            }
            self.levels.push(self.boxes.len());
        }
    }

    /// Visits each item whose box overlaps or touches `area`.
    #[inline]
    pub fn for_each_near(&self, area: Rect, mut visit: impl FnMut(usize)) {
        if let Some(top) = self.levels.len().checked_sub(2) {
            self.descend(top, 0, lanes(area.max, -area.min), &mut visit);
        }
    }

    fn descend(&self, level: usize, first: usize, area: Vec4, visit: &mut impl FnMut(usize)) {
        let siblings = &self.boxes[self.levels[level] + first..self.levels[level + 1]];
        let mut hits = 0u32;
        for (place, sibling) in siblings.iter().take(BRANCHES).enumerate() {
            hits |= u32::from(sibling.cmple(area).all()) << place;
        }
        while hits != 0 {
            let node = first + hits.trailing_zeros() as usize;
            hits &= hits - 1;
            match level {
                0 => visit(self.items[node] as usize),
                _ => self.descend(level - 1, node * BRANCHES, area, visit),
            }
        }
    }
}

#[inline]
fn lanes(low: Vec2, high: Vec2) -> Vec4 {
    Vec4::new(low.x, low.y, high.x, high.y)
}

/// Morton's curve through a square. Sorting points along it keeps near ones together.
pub(crate) struct ZOrder {
    min: DVec2,
    side: f64,
}

impl ZOrder {
    pub fn around(points: impl Iterator<Item = DVec2> + Clone) -> Self {
        let min = points.clone().fold(DVec2::MAX, DVec2::min);
        let side = (points.fold(DVec2::MIN, DVec2::max) - min).max_element();
        Self { min, side }
    }

    pub fn key(&self, point: DVec2) -> u64 {
        let cell = ((point - self.min) / self.side * f64::from(u32::MAX)).as_u64vec2();
        let pair = |bit: u32| (cell.x >> bit & 1 | (cell.y >> bit & 1) << 1) << (2 * bit);
        (0..32).map(pair).sum()
    }
}
