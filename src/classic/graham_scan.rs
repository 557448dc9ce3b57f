//! Kong, Everett and Toussaint's `Triangulate`. Line numbers are the paper's.

use super::geometry::count_operation;
use super::ring::{Ring, Vertex, blocks, is_convex};
use super::steps::{Listener, Run};

pub(super) fn triangulate(p: &[Vertex], run: &mut Run<impl Listener>) {
    let mut pred: Vec<usize> = (0..p.len()).map(|i| p.before(i)).collect();
    let mut succ: Vec<usize> = (0..p.len()).map(|i| p.after(i)).collect();
    let mut concave = concave_vertices(p);
    let mut remaining = p.len();

    // Lines 1 to 3. Once a triangle is left, the paper's scan only runs on to its end.
    let mut i = 2;
    while i != 0 && remaining > 3 {
        let (tip, base) = (pred[i], pred[pred[i]]);
        let ear = [p[base], p[tip], p[i]];
        if !is_an_ear(ear, &concave, run) {
            i = succ[i]; // Line 12
            continue;
        }
        // Lines 4 and 5
        run.cut(ear);
        (succ[base], pred[i]) = (i, base);
        remaining -= 1;
        // Lines 6 to 9
        for j in [i, base] {
            if is_convex([p[pred[j]], p[j], p[succ[j]]]) {
                concave.retain(|vertex| {
                    count_operation();
                    vertex.id != p[j].id
                });
            }
        }
        // Lines 10 and 11
        if base == 0 {
            i = succ[i];
        }
    }
    run.cut([p[0], p[succ[0]], p[pred[0]]]);
}

/// The paper's R. Here it holds straight vertices too, as one on a diagonal blocks it.
pub(super) fn concave_vertices(p: &[Vertex]) -> Vec<Vertex> {
    let concave = (0..p.len()).filter(|&i| !is_convex(p.corner(i)));
    concave.map(|i| p[i]).collect()
}

/// `IsAnEar`. By Lemma 2, only a concave vertex need be looked for in the triangle.
fn is_an_ear(corner: [Vertex; 3], concave: &[Vertex], run: &mut Run<impl Listener>) -> bool {
    run.test_convex(corner) && {
        let blocker = concave.iter().find(|&&vertex| blocks(corner, vertex));
        run.test_unblocked(corner[1], blocker.copied())
    }
}
