//! A tree of bounding boxes (an R-tree) that can be edited, and whose clones share what is unchanged.

use std::sync::Arc;

use bevy_math::{DVec2, Rect, Vec2};

use super::hilbert::sort_by_place;

/// The children of a node in a new tree. A node is split when edits double that.
const FAN_OUT: usize = 8;

#[derive(Clone)]
pub(crate) struct RTree<T> {
    /// Around all the items.
    bounds: Rect,
    content: Content<T>,
}

#[derive(Clone)]
enum Content<T> {
    Items(Arc<Vec<(Rect, T)>>),
    Branches(Arc<Vec<RTree<T>>>),
}

/// Whether two boxes share a point.
#[inline]
pub(crate) fn overlap(a: Rect, b: Rect) -> bool {
    (a.min.x <= b.max.x) & (b.min.x <= a.max.x) & (a.min.y <= b.max.y) & (b.min.y <= a.max.y)
}

/// A test for boxes that accepts all within `margin` of a segment, and few others.
pub(crate) fn near_segment([from, to]: [DVec2; 2], margin: f64) -> impl Fn(Rect) -> bool {
    let (middle, half) = (from.midpoint(to), (to - from) / 2.0);
    // The rest is for the rounding of this test.
    let margin = margin + (middle.abs() + half.abs()).max_element() * 1e-14;
    move |bounds| {
        let (min, max) = (bounds.min.as_dvec2(), bounds.max.as_dvec2());
        let (offset, extent) = (min.midpoint(max) - middle, (max - min) * 0.500_001 + margin);
        offset.abs().cmple(extent + half.abs()).all()
            && half.perp_dot(offset).abs() <= half.perp().abs().dot(extent)
    }
}

impl<T> Default for RTree<T> {
    fn default() -> Self {
        Self {
            bounds: Rect::EMPTY,
            content: Content::Items(Arc::default()),
        }
    }
}

impl<T: Copy> RTree<T> {
    pub fn new(items: &[(Rect, T)]) -> Self {
        let mut order: Vec<u64> = (0..items.len() as u64).collect();
        sort_by_place(&mut order, &|index| centre(items[index].0));
        let leaf = |keys: &[u64]| keys.iter().map(|&key| items[key as u32 as usize]).collect();
        let mut nodes: Vec<Self> = order.chunks(FAN_OUT).map(leaf).map(Self::leaf).collect();
        while nodes.len() > 1 {
            nodes = (nodes.chunks(FAN_OUT).map(<[Self]>::to_vec))
                .map(Self::branch)
                .collect();
        }
        nodes.pop().unwrap_or_default()
    }

    fn leaf(items: Vec<(Rect, T)>) -> Self {
        Self {
            bounds: union(items.iter().map(|item| item.0)),
            content: Content::Items(Arc::new(items)),
        }
    }

    fn branch(children: Vec<Self>) -> Self {
        Self {
            bounds: union(children.iter().map(|child| child.bounds)),
            content: Content::Branches(Arc::new(children)),
        }
    }

    /// [`Rect::EMPTY`] if there are no items.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }

    /// The same boxes with other items.
    pub fn map<U>(&self, map: &mut impl FnMut(T) -> U) -> RTree<U> {
        let content = match &self.content {
            Content::Items(items) => Content::Items(Arc::new(
                (items.iter().map(|&(bounds, item)| (bounds, map(item)))).collect(),
            )),
            Content::Branches(children) => Content::Branches(Arc::new(
                children.iter().map(|child| child.map(map)).collect(),
            )),
        };
        let bounds = self.bounds;
        RTree { bounds, content }
    }

    pub fn insert(&mut self, bounds: Rect, item: T) {
        if let Some(sibling) = self.insert_below(bounds, item) {
            *self = Self::branch(vec![std::mem::take(self), sibling]);
        }
    }

    /// Returns the half that was split off, if this node became too full.
    fn insert_below(&mut self, bounds: Rect, item: T) -> Option<Self> {
        self.bounds = self.bounds.union(bounds);
        let sibling = match &mut self.content {
            Content::Items(items) => {
                let items = Arc::make_mut(items);
                items.push((bounds, item));
                Self::leaf(split_if_full(items, |item| item.0)?)
            }
            Content::Branches(children) => {
                let children = Arc::make_mut(children);
                let girth = |bounds: Rect| bounds.size().element_sum();
                // Least growth, and among boxes that need none the smallest.
                let cost =
                    |child: &Self| girth(child.bounds.union(bounds)) - girth(child.bounds) * 0.99;
                let costs = children.iter_mut().map(|child| (cost(child), child));
                let (_, best) = costs.min_by(|a, b| a.0.total_cmp(&b.0))?;
                let sibling = best.insert_below(bounds, item)?;
                children.push(sibling);
                Self::branch(split_if_full(children, |child| child.bounds)?)
            }
        };
        self.refit();
        Some(sibling)
    }

    /// Takes out one item that has exactly this box and passes the test.
    pub fn remove(&mut self, bounds: Rect, is_it: &impl Fn(&T) -> bool) -> Option<T> {
        let item = match &mut self.content {
            Content::Items(items) => {
                let index = (items.iter()).position(|item| item.0 == bounds && is_it(&item.1))?;
                Arc::make_mut(items).swap_remove(index).1
            }
            Content::Branches(children) => {
                let children = Arc::make_mut(children);
                let holds = |outer: Rect| outer.union(bounds) == outer;
                let candidates = children.iter_mut().enumerate();
                let (index, item) = candidates
                    .filter(|(_, child)| holds(child.bounds))
                    .find_map(|(index, child)| Some((index, child.remove(bounds, is_it)?)))?;
                if children[index].bounds == Rect::EMPTY {
                    children.swap_remove(index);
                }
                if children.len() <= 1 {
                    *self = children.pop().unwrap_or_default();
                }
                item
            }
        };
        self.refit();
        Some(item)
    }

    fn refit(&mut self) {
        self.bounds = match &self.content {
            Content::Items(items) => union(items.iter().map(|item| item.0)),
            Content::Branches(children) => union(children.iter().map(|child| child.bounds)),
        };
    }

    /// Visits the items whose boxes pass a test, which a box around such a box must pass too.
    pub fn search(&self, passes: &impl Fn(Rect) -> bool, visit: &mut impl FnMut(Rect, T)) {
        match &self.content {
            Content::Items(items) => {
                for &(bounds, item) in items.iter().filter(|item| passes(item.0)) {
                    visit(bounds, item);
                }
            }
            Content::Branches(children) => {
                for child in children.iter().filter(|child| passes(child.bounds)) {
                    child.search(passes, visit);
                }
            }
        }
    }

    pub fn overlapping(&self, area: Rect, mut visit: impl FnMut(T)) {
        self.search(&|bounds| overlap(area, bounds), &mut |_, item| visit(item));
    }

    /// The first answer that `visit` gives, from the items whose boxes hold a point.
    pub fn find_at<U>(&self, point: Vec2, visit: &mut impl FnMut(T) -> Option<U>) -> Option<U> {
        let holds = |bounds: Rect| {
            overlap(
                bounds,
                Rect {
                    min: point,
                    max: point,
                },
            )
        };
        match &self.content {
            Content::Items(items) => {
                (items.iter().filter(|item| holds(item.0))).find_map(|item| visit(item.1))
            }
            Content::Branches(children) => (children.iter().filter(|child| holds(child.bounds)))
                .find_map(|child| child.find_at(point, visit)),
        }
    }

    /// Visits the items, roughly from near to far, whose boxes are within the squared distance
    /// `reach` of `point`. Each visit may shorten that.
    pub fn nearest(&self, point: Vec2, reach: &mut f64, visit: &mut impl FnMut(T, &mut f64)) {
        let gap = |bounds: Rect| {
            let nearest = point.max(bounds.min).min(bounds.max);
            nearest.as_dvec2().distance_squared(point.as_dvec2()) * (1.0 - 1e-9)
        };
        match &self.content {
            Content::Items(items) => {
                for &(bounds, item) in items.iter() {
                    if gap(bounds) <= *reach {
                        visit(item, reach);
                    }
                }
            }
            Content::Branches(children) => {
                let mut order = [(0.0, 0); 2 * FAN_OUT];
                for (index, child) in children.iter().enumerate() {
                    order[index] = (gap(child.bounds), index);
                }
                let order = &mut order[..children.len()];
                order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
                for &mut (gap, index) in order {
                    if gap <= *reach {
                        children[index].nearest(point, reach, visit);
                    }
                }
            }
        }
    }

    /// Visits once each pair of items whose boxes overlap.
    pub fn pairs(&self, visit: &mut impl FnMut(T, T)) {
        match &self.content {
            Content::Items(items) => {
                for (index, a) in items.iter().enumerate() {
                    for b in items[..index].iter().filter(|b| overlap(a.0, b.0)) {
                        visit(a.1, b.1);
                    }
                }
            }
            Content::Branches(children) => {
                for (index, a) in children.iter().enumerate() {
                    a.pairs(visit);
                    for b in &children[..index] {
                        a.pairs_with(b, visit);
                    }
                }
            }
        }
    }

    fn pairs_with(&self, other: &Self, visit: &mut impl FnMut(T, T)) {
        if !overlap(self.bounds, other.bounds) {
            return;
        }
        match (&self.content, &other.content) {
            (Content::Branches(children), _) => {
                (children.iter()).for_each(|child| other.pairs_with(child, visit));
            }
            (_, Content::Branches(_)) => other.pairs_with(self, visit),
            (Content::Items(own), Content::Items(others)) => {
                for a in own.iter().filter(|a| overlap(a.0, other.bounds)) {
                    for b in others.iter().filter(|b| overlap(a.0, b.0)) {
                        visit(a.1, b.1);
                    }
                }
            }
        }
    }
}

pub(crate) fn union(boxes: impl Iterator<Item = Rect>) -> Rect {
    boxes.fold(Rect::EMPTY, |all, bounds| all.union(bounds))
}

fn centre(bounds: Rect) -> Vec2 {
    bounds.min * 0.5 + bounds.max * 0.5
}

pub(crate) fn around(points: impl IntoIterator<Item = Vec2>) -> Rect {
    (points.into_iter()).fold(Rect::EMPTY, |all, point| all.union_point(point))
}

fn split_if_full<E>(entries: &mut Vec<E>, bounds: impl Fn(&E) -> Rect) -> Option<Vec<E>> {
    (entries.len() > 2 * FAN_OUT).then(|| {
        let spread = around(entries.iter().map(&bounds).map(centre));
        let axis = usize::from(spread.height() > spread.width());
        entries.sort_by(|a, b| centre(bounds(a))[axis].total_cmp(&centre(bounds(b))[axis]));
        entries.split_off(FAN_OUT)
    })
}
