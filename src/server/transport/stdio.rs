//! The one client on the standard streams.

use std::sync::Arc;

use tokio::io::{AsyncRead, AsyncWrite};

use super::frames::{self, FrameError, Frames};
use crate::server::{
    connection::{self, Transport},
    host::Host,
};

type Input = Box<dyn AsyncRead + Send + Unpin>;
type Output = Box<dyn AsyncWrite + Send + Unpin>;

pub(in crate::server) async fn serve_stdio(host: Arc<Host>) -> Result<(), FrameError> {
    let (input, mut output) = streams();
    let mut input = Frames::new(input);
    let write = |outbox| async move { frames::write_all(outbox, &mut output).await };
    connection::serve(&host, Transport::Stdio, &mut input, write).await;
    input.finish().1
}

/// Makes the streams that were polled block again, for other processes may share them and go on after this one.
pub(in crate::server) fn restore_stdio() {
    #[cfg(unix)]
    {
        use std::{
            fs::File,
            io,
            os::{
                fd::{AsFd, OwnedFd},
                unix::{fs::FileTypeExt, net::UnixStream},
            },
        };

        let (stdin, stdout) = (io::stdin(), io::stdout());
        for stream in [stdin.as_fd(), stdout.as_fd()].iter().flat_map(|fd| fd.try_clone_to_owned()).map(File::from) {
            if stream.metadata().is_ok_and(|about| about.file_type().is_fifo() || about.file_type().is_socket()) {
                // The standard library has this for sockets only, but it works on a pipe too.
                let _ = UnixStream::from(OwnedFd::from(stream)).set_nonblocking(false);
            }
        }
    }
}

#[cfg(not(unix))]
fn streams() -> (Input, Output) {
    (Box::new(tokio::io::stdin()), Box::new(tokio::io::stdout()))
}

/// Tokio's own standard streams pass every read and write to another thread. Pipes, and the sockets that Node and Neovim
/// give a child in their place, can be polled instead, which halves the time of a call.
#[cfg(unix)]
fn streams() -> (Input, Output) {
    use std::{
        io,
        os::{
            fd::{AsFd, BorrowedFd},
            unix::net,
        },
    };

    use tokio::net::{UnixStream, unix::pipe};

    fn socket(stream: BorrowedFd) -> io::Result<UnixStream> {
        let socket = net::UnixStream::from(stream.try_clone_to_owned()?);
        // This fails for anything but a Unix socket.
        socket.local_addr()?;
        socket.set_nonblocking(true)?;
        UnixStream::from_std(socket)
    }

    let (stdin, stdout) = (io::stdin(), io::stdout());
    let input = (stdin.as_fd().try_clone_to_owned().and_then(pipe::Receiver::from_owned_fd))
        .map(|pipe| Box::new(pipe) as Input)
        .or_else(|_| socket(stdin.as_fd()).map(|socket| Box::new(socket) as Input));
    let output = (stdout.as_fd().try_clone_to_owned().and_then(pipe::Sender::from_owned_fd))
        .map(|pipe| Box::new(pipe) as Output)
        .or_else(|_| socket(stdout.as_fd()).map(|socket| Box::new(socket) as Output));
    (input.unwrap_or_else(|_| Box::new(tokio::io::stdin())), output.unwrap_or_else(|_| Box::new(tokio::io::stdout())))
}
