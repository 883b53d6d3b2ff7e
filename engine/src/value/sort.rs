//! An introsort that leaves equal items where .NET's `List.Sort` leaves them.
//!
//! That order shows in scripts' output and decides which match `keepFirst` keeps.

use std::cmp::Ordering;

const INSERTION_LIMIT: usize = 16;

pub(crate) fn sort_by<T>(items: &mut [T], mut compare: impl FnMut(&T, &T) -> Ordering) {
    let depth = 2 * items.len().checked_ilog2().map_or(0, |log| log + 1);
    introsort(items, depth, &mut compare);
}

fn introsort<T>(mut items: &mut [T], mut depth: u32, compare: &mut impl FnMut(&T, &T) -> Ordering) {
    while items.len() > INSERTION_LIMIT && depth > 0 {
        depth -= 1;
        let pivot = partition(items, compare);
        let (below, rest) = items.split_at_mut(pivot);
        introsort(&mut rest[1..], depth, compare);
        items = below;
    }
    if items.len() == 3 {
        order_three(items, [0, 1, 2], compare);
    } else {
        items.sort_by(compare);
    }
}

fn order_three<T>(
    items: &mut [T],
    [low, middle, high]: [usize; 3],
    compare: &mut impl FnMut(&T, &T) -> Ordering,
) {
    for (a, b) in [(low, middle), (low, high), (middle, high)] {
        if compare(&items[a], &items[b]).is_gt() {
            items.swap(a, b);
        }
    }
}

/// Splits around the median of the first, middle and last item, and returns its place.
fn partition<T>(items: &mut [T], compare: &mut impl FnMut(&T, &T) -> Ordering) -> usize {
    let last = items.len() - 1;
    order_three(items, [0, last / 2, last], compare);
    let pivot = last - 1;
    items.swap(last / 2, pivot);
    let (mut left, mut right) = (0, pivot);
    loop {
        left += 1;
        while left < pivot && compare(&items[left], &items[pivot]).is_lt() {
            left += 1;
        }
        right -= 1;
        while right > 0 && compare(&items[pivot], &items[right]).is_lt() {
            right -= 1;
        }
        if left >= right {
            items.swap(left, pivot);
            return left;
        }
        items.swap(left, right);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_items_end_where_dotnet_leaves_them() {
        let mut items: Vec<i32> = (0..40).collect();
        sort_by(&mut items, |a, b| (a % 3).cmp(&(b % 3)));
        assert_eq!(items[..17], [0, 36, 33, 30, 27, 24, 21, 18, 15, 12, 39, 9, 3, 6, 25, 37, 1]);
    }

    #[test]
    fn sorts_random_lists() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let mut items: Vec<u8> = (0..length).map(|_| random.u8(..40)).collect();
            let mut expected = items.clone();
            expected.sort();
            sort_by(&mut items, Ord::cmp);
            assert_eq!(items, expected);
        }
    }
}
