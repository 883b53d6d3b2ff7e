//! The web page that displays drawings, in a file or in an editor.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::{Drawing, Request, Scene, Viewer};

/// How often a page in a file can show more of a large graph.
const STAGES: usize = 2;

/// A page that needs no network and runs no script but its own. It shows the first drawing, and
/// the next when asked for more. With none it waits for an editor to post it some.
pub fn page(drawings: &[Drawing]) -> String {
    // No text in the data can then end its element.
    let data = serde_json::to_string(drawings).unwrap_or_default().replace('<', "\\u003c");
    // The same graph gives the same file, and still its text cannot hold the nonce.
    let mut hasher = DefaultHasher::new();
    data.hash(&mut hasher);
    let script = [include_str!("stage.js"), include_str!("viewer.js")].concat();
    include_str!("viewer.html")
        .replace("{nonce}", &format!("{:016x}", hasher.finish()))
        .replace("/* style */", &[include_str!("viewer.css"), include_str!("drawing.css")].concat())
        .replace("/* script */", &script)
        .replace("/* drawings */", &data)
}

impl Scene {
    /// A page that stands alone.
    pub fn into_page(self) -> String {
        let mut viewer = Viewer::default();
        viewer.add(self);
        let mut drawings = vec![viewer.answer(Request::Draw)];
        while drawings.len() <= STAGES && drawings.last().is_some_and(|last| last.can_grow) {
            drawings.push(viewer.answer(Request::Grow));
        }
        page(&drawings)
    }
}
