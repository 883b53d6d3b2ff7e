//! The backtracking search for an isomorphism, one connected component at a time.

use rustc_hash::FxHashMap;

use super::Assumed;
use super::shape::{Link, Shape};
use crate::fault::Fault;
use crate::graph::Elem;
use crate::machine::Machine;

const UNPAIRED: u32 = u32::MAX;

struct Search<'a> {
    m: &'a mut Machine,
    left: &'a Shape,
    right: &'a Shape,
    attributes: Option<&'a mut Assumed>,
    /// For each left node, its right one.
    images: Vec<u32>,
    taken: Vec<bool>,
}

/// The two have equally many elements of each class.
pub(super) fn are_isomorphic(
    m: &mut Machine,
    left: &Shape,
    right: &Shape,
    attributes: Option<&mut Assumed>,
) -> Result<bool, Fault> {
    let size = left.nodes.len();
    let mut free: FxHashMap<u64, Vec<u32>> = FxHashMap::default();
    for (node, &colour) in (0..).zip(&right.colours) {
        free.entry(colour).or_default().push(node);
    }
    let mut roots: Vec<usize> = (0..size).collect();
    roots.sort_by_key(|&node| free.get(&left.colours[node]).map_or(0, Vec::len));
    let mut search = Search {
        m,
        left,
        right,
        attributes,
        images: vec![UNPAIRED; size],
        taken: vec![false; size],
    };
    let mut listed = vec![false; size];
    for root in roots {
        if listed[root] {
            continue;
        }
        // Isomorphic components are interchangeable, so a paired one is never taken back.
        let candidates = free.entry(left.colours[root]).or_default();
        while candidates.pop_if(|node| search.taken[*node as usize]).is_some() {}
        if !search.pair_component(&component(left, root, &mut listed), candidates)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The nodes that `root` is connected to, breadth first, each with the node that it was found from.
fn component(shape: &Shape, root: usize, listed: &mut [bool]) -> Vec<(usize, usize)> {
    let mut order = vec![(root, root)];
    listed[root] = true;
    let mut done = 0;
    while let Some(&(node, _)) = order.get(done) {
        for link in shape.links(node) {
            if !std::mem::replace(&mut listed[link.neighbour as usize], true) {
                order.push((link.neighbour as usize, node));
            }
        }
        done += 1;
    }
    order
}

impl Search<'_> {
    fn pair_component(
        &mut self,
        order: &[(usize, usize)],
        root_candidates: &[u32],
    ) -> Result<bool, Fault> {
        let mut tried = vec![0; order.len() + 1];
        let mut depth = 0;
        while let Some(&(node, parent)) = order.get(depth) {
            self.m.poll()?;
            let previous = std::mem::replace(&mut self.images[node], UNPAIRED);
            if previous != UNPAIRED {
                self.taken[previous as usize] = false;
            }
            let candidate = match depth {
                0 => root_candidates.iter().nth_back(tried[0]).copied(),
                _ => self
                    .right
                    .links(self.images[parent] as usize)
                    .get(tried[depth])
                    .map(|link| link.neighbour),
            };
            tried[depth] += 1;
            match candidate {
                None if depth == 0 => return Ok(false),
                None => depth -= 1,
                Some(image) if self.taken[image as usize] => {}
                Some(image) => {
                    (self.images[node], self.taken[image as usize]) = (image, true);
                    if self.fits(node, image as usize)? {
                        depth += 1;
                        tried[depth] = 0;
                    }
                }
            }
        }
        Ok(true)
    }

    /// Whether the node and its edges to the paired nodes have their like at `image`.
    fn fits(&mut self, node: usize, image: usize) -> Result<bool, Fault> {
        let (left, right) = (self.left, self.right);
        let (ours, theirs) = (left.links(node), right.links(image));
        if left.colours[node] != right.colours[image]
            || ours.len() != theirs.len()
            || !self.are_alike(left.nodes[node], right.nodes[image])?
        {
            return Ok(false);
        }
        let key = |link: &Link| (link.neighbour, link.label);
        for parallel in ours.chunk_by(|a, b| key(a) == key(b)) {
            let wanted = (self.images[parallel[0].neighbour as usize], parallel[0].label);
            if wanted.0 != UNPAIRED {
                let from = &theirs[theirs.partition_point(|link| key(link) < wanted)..];
                if !self
                    .pair_off(parallel, &from[..from.partition_point(|link| key(link) == wanted)])?
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn pair_off(&mut self, ours: &[Link], theirs: &[Link]) -> Result<bool, Fault> {
        let mut theirs: smallvec::SmallVec<[Elem; 4]> =
            theirs.iter().map(|link| link.edge).collect();
        'ours: for link in ours {
            for at in 0..theirs.len() {
                if self.are_alike(link.edge, theirs[at])? {
                    theirs.swap_remove(at);
                    continue 'ours;
                }
            }
            return Ok(false);
        }
        Ok(theirs.is_empty())
    }

    fn are_alike(&mut self, ours: Elem, theirs: Elem) -> Result<bool, Fault> {
        match &mut self.attributes {
            Some(assumed)
                if ours.class() == theirs.class()
                    && !self.m.model().class(ours.class()).attributes.is_empty() =>
            {
                self.m.equal_assuming(
                    &self.m.store.value(ours),
                    &self.m.store.value(theirs),
                    assumed,
                )
            }
            _ => Ok(ours.class() == theirs.class()),
        }
    }
}
