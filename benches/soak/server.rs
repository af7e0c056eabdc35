//! The server under load, and what Linux and its metrics say of it.

use std::{
    fs,
    io::{BufRead, BufReader, Read, Write},
    net::TcpStream,
    process::{Child, Command, Stdio},
    thread,
    time::Duration,
};

pub struct Server {
    child: Child,
    pub address: String,
    http: String,
}

impl Server {
    pub fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_isostat"));
        // With a small backlog, stalled readers are cut off many times over.
        command.args(["serve", "--stdio", "--tcp", "0", "--http", "0", "--max-backlog", "1MiB"]);
        // It ends with its input, and so cannot outlive the benchmark.
        let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().expect("the binary is built");
        let mut log = BufReader::new(child.stderr.take().expect("it is piped")).lines().map_while(Result::ok);
        let mut listener =
            || log.next().and_then(|line| Some(line.split_once("://")?.1.to_owned())).expect("it listens");
        let (address, http) = (listener(), listener());
        thread::spawn(|| log.filter(|line| !line.contains("cut off")).for_each(|line| eprintln!("{line}")));
        Self { child, address, http }
    }

    /// Resident bytes.
    pub fn memory(&self) -> u64 {
        1024 * number_after("VmRSS:", &self.about("status"))
    }

    pub fn processor_seconds(&self) -> f64 {
        const TICKS_A_SECOND: f64 = 100.0;
        let stat = self.about("stat");
        let user_and_system = stat.split(' ').skip(13).take(2).filter_map(|ticks| ticks.parse::<f64>().ok());
        user_and_system.sum::<f64>() / TICKS_A_SECOND
    }

    pub fn metric(&self, name: &str) -> u64 {
        let (mut stream, mut response) = (TcpStream::connect(&self.http).expect("it listens"), String::new());
        stream.write_all(b"GET /metrics HTTP/1.0\r\nHost: localhost\r\n\r\n").expect("it reads");
        stream.read_to_string(&mut response).expect("it answers");
        number_after(name, &response)
    }

    pub fn await_no_documents(&self) {
        let mut tries = (0..300).inspect(|_| thread::sleep(Duration::from_millis(100)));
        let empty = |_| self.metric("isostat_documents") + self.metric("isostat_rows") == 0;
        assert!(tries.any(empty), "documents have outlived their clients");
    }

    fn about(&self, file: &str) -> String {
        fs::read_to_string(format!("/proc/{}/{file}", self.child.id())).expect("the soak runs on Linux")
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.wait();
    }
}

fn number_after(name: &str, text: &str) -> u64 {
    let rest = text.lines().find_map(|line| line.strip_prefix(name));
    rest.and_then(|rest| rest.split_whitespace().next()?.parse().ok()).unwrap_or_else(|| panic!("no {name} in {text}"))
}
