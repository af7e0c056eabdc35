//! How messages travel: standard streams, TCP, and HTTP with WebSocket.

mod frames;
mod gate;
mod http;
mod listener;
mod stdio;
mod tcp;
mod websocket;

pub(super) use frames::FrameError;
#[cfg(fuzzing)]
pub(super) use frames::Frames;
pub(super) use http::serve_http;
pub(super) use listener::listen;
pub(super) use stdio::{restore_stdio, serve_stdio};
pub(super) use tcp::serve_tcp;
