//! Matchings in a bipartite graph.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, VecDeque};

/// The first left vertex that cannot be matched together with all those before it. Left vertex `k`
/// is adjacent to the right vertices `neighbours[k]`, and there are `right_count` right vertices.
///
/// It finds augmenting paths by breadth-first search, in O(vertices·edges) operations. See "Kuhn's
/// Algorithm for Maximum Bipartite Matching" in cp-algorithms.
pub(crate) fn first_unmatched(neighbours: &[Vec<usize>], right_count: usize) -> Option<usize> {
    let mut left_of: Vec<Option<usize>> = vec![None; right_count];
    let mut right_of: Vec<Option<usize>> = vec![None; neighbours.len()];
    for first in 0..neighbours.len() {
        let mut reached_from = HashMap::new();
        let mut waiting = VecDeque::from([first]);
        let mut free = None;
        while let Some(left) = waiting.pop_front().filter(|_| free.is_none()) {
            for &right in &neighbours[left] {
                if let Entry::Vacant(entry) = reached_from.entry(right) {
                    entry.insert(left);
                    waiting.extend(left_of[right]);
                    free = free.or(left_of[right].is_none().then_some(right));
                }
            }
        }
        if free.is_none() {
            return Some(first);
        }
        while let Some(right) = free {
            let left = reached_from[&right];
            left_of[right] = Some(left);
            free = right_of[left].replace(right);
        }
    }
    None
}
