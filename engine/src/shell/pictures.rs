//! `show graph`, `dump graph`, and the settings that style their pictures.

use graphlet_analysis::ir::ViewSetting;

use super::Shell;
use crate::fault::{Fault, Place};
use crate::view::{Scene, dump};

/// `show graph` copies at most so many nodes, which the viewer can then reach.
const MAX_SHOWN_NODES: usize = 2_000_000;

impl Shell {
    pub(super) fn set_view(&mut self, setting: ViewSetting, place: &Place) -> Result<(), Fault> {
        match setting {
            ViewSetting::Layout(_)
            | ViewSetting::LayoutOption(..)
            | ViewSetting::MarkStyle { .. } => self.view.push(setting),
            ViewSetting::Reset => self.graph()?.0.view.clear(),
            _ => self.graph()?.0.view.push((setting, place.clone())),
        }
        Ok(())
    }

    /// Those for all graphs, then those of the current one.
    pub(crate) fn view_settings(&self) -> Vec<ViewSetting> {
        let own = self.current.iter().flat_map(|&current| &self.graphs[current].view);
        self.view.iter().chain(own.map(|(setting, _)| setting)).cloned().collect()
    }

    /// As in GrShell, a script goes on if the graph cannot be shown.
    pub(super) fn show_graph(&mut self, place: &Place) {
        let scene = Scene::of_graph(&self.machine, &self.view_settings(), &[], MAX_SHOWN_NODES);
        let file = place.path().file_name().unwrap_or_default().display();
        let scene = scene.titled(format!("{file}:{}", place.line()), "");
        if let Err(error) = self.machine.host.show_graph(scene) {
            self.warn(place, &format!("the graph cannot be shown: {error}"));
        }
    }

    pub(super) fn dump_graph(&mut self, file: &str) -> Result<(), Fault> {
        let scene = Scene::of_graph(&self.machine, &self.view_settings(), &[], usize::MAX);
        let path = self.machine.output_path(file);
        self.machine.replace_file(&path, |_, out| Ok(dump(scene, &path, out)?))
    }
}
