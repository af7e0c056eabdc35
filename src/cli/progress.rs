//! A progress bar on a terminal, for work that turns out to be long.

use std::{
    io::{self, IsTerminal},
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};

use crate::progress::Monitor;

/// Quicker work shows no bar, which would only flicker.
const PATIENCE: Duration = Duration::from_millis(400);
const FRAME: Duration = Duration::from_millis(100);

/// Does the work on this thread, and leaves the terminal as it was.
pub(super) fn with_bar<T>(work: impl FnOnce(&Monitor) -> T) -> T {
    let monitor = &Monitor::default();
    if !io::stderr().is_terminal() {
        return work(monitor);
    }
    thread::scope(|scope| {
        let (_working, ended) = mpsc::channel();
        scope.spawn(move || draw(monitor, &ended));
        work(monitor)
    })
}

fn draw(monitor: &Monitor, ended: &Receiver<()>) {
    let goes_on_after = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !goes_on_after(PATIENCE) {
        return;
    }
    let style = ProgressStyle::with_template("{spinner} Analysing [{bar:40}] {percent}% {elapsed}");
    let bar = ProgressBar::no_length().with_style(style.expect("the template is fixed").progress_chars("=> "));
    while goes_on_after(FRAME) {
        let (done, total) = monitor.progress();
        bar.set_length(total.max(1) as u64);
        bar.set_position(done as u64);
        bar.tick();
    }
    bar.finish_and_clear();
}
