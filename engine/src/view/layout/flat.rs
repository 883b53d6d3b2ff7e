//! The layout of boxes that are not nested.

use super::{Course, Layout, Orientation, circular, hierarchic, organic};
use crate::view::geometry::{Rect, Vector, vector};
use crate::view::routes::loop_room;

/// The room between components.
const GAP: f64 = 28.0;

#[derive(Clone, Default)]
pub(super) struct Flat {
    pub(super) boxes: Vec<Rect>,
    pub(super) links: Vec<Link>,
}

#[derive(Clone)]
pub(super) struct Link {
    /// Positions in [`Flat::boxes`].
    pub(super) ends: [usize; 2],
    /// The size of its label.
    pub(super) label: Vector,
    pub(super) course: Option<Course>,
}

impl Flat {
    pub(super) fn arrange(&mut self, layout: Layout, orientation: Orientation) {
        // A loop is no concern of a layout, once its node has room for it.
        let sizes: Vec<_> = self.boxes.iter().map(|rect| rect.size).collect();
        let mut loops = vec![Vec::new(); sizes.len()];
        for link in self.links.iter().filter(|link| link.ends[0] == link.ends[1]) {
            loops[link.ends[0]].push(link.label);
        }
        for (rect, labels) in self.boxes.iter_mut().zip(&loops) {
            rect.size.x += loop_room(labels).x;
            rect.size.y = rect.size.y.max(loop_room(labels).y);
        }
        match layout {
            Layout::Circular => circular::arrange(self),
            _ => self.arrange_components(layout, orientation),
        }
        for (rect, size) in self.boxes.iter_mut().zip(sizes) {
            *rect = Rect { center: rect.center - vector((rect.size.x - size.x) / 2.0, 0.0), size };
        }
    }

    /// Lays out each connected component, and sets them in rows.
    fn arrange_components(&mut self, layout: Layout, orientation: Orientation) {
        let components = self.components();
        let mut parts: Vec<_> = components.iter().map(|_| (Flat::default(), Vec::new())).collect();
        let mut homes = vec![(0, 0); self.boxes.len()];
        for (part, nodes) in components.iter().enumerate() {
            parts[part].0.boxes.extend(nodes.iter().map(|&node| self.boxes[node]));
            nodes.iter().enumerate().for_each(|(position, &node)| homes[node] = (part, position));
        }
        for (position, link) in
            self.links.iter().enumerate().filter(|(_, it)| it.ends[0] != it.ends[1])
        {
            let (part, originals) = &mut parts[homes[link.ends[0]].0];
            part.links.push(Link { ends: link.ends.map(|end| homes[end].1), ..link.clone() });
            originals.push(position);
        }
        for (part, _) in parts.iter_mut().filter(|(part, _)| part.boxes.len() > 1) {
            match layout {
                Layout::Hierarchic if hierarchic::is_affordable(part) => {
                    hierarchic::arrange(part, orientation);
                }
                _ => organic::arrange(part),
            }
        }
        let bounds: Vec<_> = parts.iter().map(|(part, _)| part.bounds()).collect();
        for (((mut part, originals), nodes), shift) in
            parts.into_iter().zip(&components).zip(pack(&bounds))
        {
            part.shift(shift);
            nodes.iter().zip(part.boxes).for_each(|(&node, rect)| self.boxes[node] = rect);
            originals
                .into_iter()
                .zip(part.links)
                .for_each(|(at, link)| self.links[at].course = link.course);
        }
    }

    /// For each box, those at the other ends of its links.
    pub(super) fn neighbours(&self) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.boxes.len()];
        for &Link { ends: [from, to], .. } in &self.links {
            neighbours[from].push(to);
            neighbours[to].push(from);
        }
        neighbours
    }

    /// The boxes of each connected component, in the order of a depth-first walk.
    pub(super) fn components(&self) -> Vec<Vec<usize>> {
        let neighbours = self.neighbours();
        let mut is_seen = vec![false; self.boxes.len()];
        let walks = (0..self.boxes.len()).map(|start| {
            let (mut component, mut pending) = (Vec::new(), vec![start]);
            while let Some(node) = pending.pop() {
                if !std::mem::replace(&mut is_seen[node], true) {
                    component.push(node);
                    pending.extend(neighbours[node].iter().rev());
                }
            }
            component
        });
        walks.filter(|component| !component.is_empty()).collect()
    }

    /// Around the boxes, the bends, the labels and the loops.
    pub(super) fn bounds(&self) -> Rect {
        let links = self.links.iter().flat_map(|link| {
            let [from, to] = link.ends.map(|end| self.boxes[end]);
            let room = loop_room(&[link.label]);
            let label = match &link.course {
                Some(course) => Rect { center: course.label, size: link.label },
                None if link.ends[0] == link.ends[1] => {
                    Rect { center: vector(from.max().x + room.x / 2.0, from.center.y), size: room }
                }
                None => Rect { center: (from.center + to.center) * 0.5, size: link.label },
            };
            link.course
                .iter()
                .flat_map(|course| &course.bends)
                .map(|&bend| Rect::point(bend))
                .chain([label])
        });
        Rect::around(self.boxes.iter().copied().chain(links)).unwrap_or_default()
    }

    pub(super) fn shift(&mut self, by: Vector) {
        self.boxes.iter_mut().for_each(|rect| rect.center = rect.center + by);
        self.links
            .iter_mut()
            .filter_map(|link| link.course.as_mut())
            .for_each(|course| course.shift(by));
    }
}

/// How far each box must move to stand in rows, the tallest first.
fn pack(boxes: &[Rect]) -> Vec<Vector> {
    let area: f64 = boxes.iter().map(|rect| (rect.size.x + GAP) * (rect.size.y + GAP)).sum();
    let width = boxes.iter().map(|rect| rect.size.x).fold((area * 1.8).sqrt(), f64::max);
    let mut order: Vec<_> = (0..boxes.len()).collect();
    order.sort_by(|&a, &b| boxes[b].size.y.total_cmp(&boxes[a].size.y));
    let (mut shifts, mut corner, mut bottom) =
        (vec![Vector::default(); boxes.len()], Vector::default(), 0.0);
    for position in order {
        let rect = boxes[position];
        if corner.x + rect.size.x > width {
            corner = vector(0.0, bottom + GAP);
        }
        shifts[position] = corner - rect.min();
        corner.x += rect.size.x + GAP;
        bottom = f64::max(bottom, corner.y + rect.size.y);
    }
    shifts
}
