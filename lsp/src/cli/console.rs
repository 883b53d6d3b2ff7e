//! The host of a run on the command line: the terminal and the disk.

use std::cell::RefCell;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::path::Path;
use std::rc::Rc;
use std::time::{Duration, Instant};

use graphlet_engine::view::Scene;
use graphlet_engine::{Cancellation, Error, Host};

use super::picture::write_page;
use super::render::{Renderer, wants_color};
use crate::disk;

const PROGRESS_INTERVAL: Duration = Duration::from_secs(1);

/// Clones share one console.
#[derive(Clone)]
pub(super) struct Console {
    screen: Rc<RefCell<Screen>>,
    cancellation: Cancellation,
    /// False under `-N`: nothing waits for a person, and no window opens.
    is_attended: bool,
}

struct Screen {
    out: BufWriter<Stdout>,
    out_is_terminal: bool,
    wants_progress: bool,
    /// When the person last saw something happen.
    last_news: Instant,
    shows_progress: bool,
    /// Whether the terminal's last line is unfinished output, which progress must not overwrite.
    is_mid_line: bool,
}

impl Console {
    pub(super) fn new(is_attended: bool) -> Self {
        let screen = Screen {
            out: BufWriter::with_capacity(64 << 10, io::stdout()),
            out_is_terminal: io::stdout().is_terminal(),
            wants_progress: io::stderr().is_terminal(),
            last_news: Instant::now(),
            shows_progress: false,
            is_mid_line: false,
        };
        Self { screen: Rc::new(screen.into()), cancellation: Cancellation::default(), is_attended }
    }

    /// Shows all that was printed, and takes the progress line away.
    pub(super) fn flush(&self) -> io::Result<()> {
        let mut screen = self.screen.borrow_mut();
        screen.hide_progress();
        screen.out.flush()
    }

    /// Like [`Self::flush`], and leaves the terminal's cursor at the start of a line.
    pub(super) fn end_line(&self) -> io::Result<()> {
        if self.screen.borrow().is_mid_line {
            self.clone().print("\n")?;
        }
        self.flush()
    }

    pub(super) fn show_error(&self, error: &Error) -> io::Result<()> {
        let flushed = self.end_line();
        let mut text = Vec::new();
        Renderer { out: &mut text, color: wants_color(&io::stderr()) }.error(error)?;
        flushed.and_then(|()| io::stderr().write_all(&text))
    }
}

impl Screen {
    fn hide_progress(&mut self) {
        if std::mem::take(&mut self.shows_progress) {
            write_errors("\r\x1B[K");
        }
        self.last_news = Instant::now();
    }
}

pub(super) fn error_line(line: &str) {
    write_errors(&format!("{line}\n"));
}

fn write_errors(text: &str) {
    // With standard error gone, there is nowhere to say so.
    let _ = io::stderr().write_all(text.as_bytes());
}

impl Host for Console {
    fn print(&mut self, text: &str) -> io::Result<()> {
        let mut screen = self.screen.borrow_mut();
        if !screen.out_is_terminal {
            return screen.out.write_all(text.as_bytes());
        }
        screen.hide_progress();
        screen.is_mid_line = !text.ends_with('\n') && (screen.is_mid_line || !text.is_empty());
        screen.out.write_all(text.as_bytes())?;
        screen.out.flush()
    }

    fn report(&mut self, line: &str) {
        // A failure to write comes again, at the next `print` or at the end.
        let _ = self.flush();
        error_line(line);
    }

    disk::host_methods!();

    fn run_command(&mut self, command: &str, folder: &Path) -> io::Result<i32> {
        self.flush()?;
        Ok(disk::system_command(command, folder).status()?.code().unwrap_or(-1))
    }

    fn show_graph(&mut self, scene: Scene) -> io::Result<()> {
        let page = write_page(scene)?;
        self.report(&format!("The graph is drawn in {}", page.display()));
        if self.is_attended { open::that_detached(page) } else { Ok(()) }
    }

    fn read_line(&mut self, prompt: &str) -> Option<String> {
        self.flush().ok().filter(|()| self.is_attended)?;
        write_errors(prompt);
        io::stdin().lines().next()?.ok()
    }

    fn progress(&mut self, matches: u64, rewrites: u64) {
        let mut screen = self.screen.borrow_mut();
        if screen.last_news.elapsed() < PROGRESS_INTERVAL {
            return;
        }
        screen.last_news = Instant::now();
        let _ = screen.out.flush();
        if screen.wants_progress && !screen.is_mid_line && matches > 0 {
            screen.shows_progress = true;
            write_errors(&format!("\r\x1B[K{matches} matches, {rewrites} rewrites (Ctrl+C stops)"));
        }
    }

    fn show_progress(&mut self, is_wanted: bool) {
        self.screen.borrow_mut().wants_progress = is_wanted && io::stderr().is_terminal();
    }

    fn cancellation(&self) -> Cancellation {
        self.cancellation.clone()
    }
}
