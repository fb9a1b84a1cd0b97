//! Sorting that compiles quickly.
//!
//! Every clean build of `vblank-vk` with an extra extension compiles this crate. The standard sort is
//! some 2,500 lines of LLVM IR for each type and key, so the stages share one instance of it.

use std::cmp::Ordering;

/// A stable sort.
pub fn sort_by_key<T, K: Ord>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    let order = permutation(items.len(), &|a, b| key(&items[a]).cmp(&key(&items[b])));
    let mut unsorted = Vec::new();
    while let Some(item) = items.pop() {
        unsorted.push(Some(item));
    }
    for index in &order {
        if let Some(item) = unsorted[order.len() - 1 - index].take() {
            items.push(item);
        }
    }
}

fn permutation(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<_> = (0..count).collect();
    order.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    order
}

#[test]
fn it_agrees_with_the_standard_sort() {
    let mut rng = fastrand::Rng::with_seed(5);
    for length in 0..100 {
        let mut ours: Vec<_> = (0..length).map(|index| (rng.u8(..8), index)).collect();
        let mut standard = ours.clone();
        sort_by_key(&mut ours, |item| item.0);
        standard.sort_by_key(|item| item.0);
        assert_eq!(ours, standard);
    }
}
