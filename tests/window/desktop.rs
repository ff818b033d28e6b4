//! A private X server with the game in it. Everything waits for a condition, never for a time.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

pub const GAME: &str = env!("CARGO_BIN_EXE_facetfall");
const PATIENCE: Duration = Duration::from_secs(180);

/// Ends its process when a test does, however that ends.
struct Owned(Child);

impl Drop for Owned {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

pub struct Desktop {
    _server: Owned,
    display: String,
    pub home: tempfile::TempDir,
}

impl Desktop {
    pub fn new() -> Self {
        let arguments = ["-displayfd", "1", "-screen", "0", "640x480x24", "-nolisten", "tcp", "-noreset"];
        let server =
            Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut server = Owned(server.expect("these tests need Xvfb and xdotool"));
        let number = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
        Self { _server: server, display: format!(":{number}"), home: tempfile::tempdir().unwrap() }
    }

    /// With this display, an empty home and no sound card.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let (mut command, home) = (Command::new(program), self.home.path());
        command.current_dir(home).env("DISPLAY", &self.display).env_remove("WAYLAND_DISPLAY");
        command.env("XDG_CONFIG_HOME", home).env("XDG_DATA_HOME", home).env("ALSA_CONFIG_PATH", "/dev/null");
        command
    }

    pub fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.home.path().join(name);
        std::fs::write(&path, text).unwrap();
        path
    }

    pub fn xdotool(&self, words: &str) -> String {
        let output =
            self.command("xdotool").args(words.split(' ')).output().expect("these tests need xdotool");
        assert!(output.status.success(), "xdotool {words}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).trim().into()
    }

    /// Returns once the game has drawn a frame and has the focus.
    pub fn start(&self, command: &mut Command, arguments: &str) -> Game {
        command.args(arguments.split_whitespace()).args(["--verbose", "--size", "192x108"]);
        let mut process = Owned(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap());
        let (stderr, (sender, lines)) = (process.0.stderr.take().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            BufReader::new(stderr).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        let mut game = Game { process, lines, log: Vec::new(), window: String::new() };
        game.sees("tick=");
        game.window = self.xdotool("search --name ^Facetfall$");
        self.xdotool(&format!("windowfocus --sync {}", game.window));
        game
    }
}

pub struct Game {
    process: Owned,
    lines: Receiver<String>,
    pub log: Vec<String>,
    pub window: String,
}

impl Game {
    /// The next line of the log that passes the test.
    pub fn until(&mut self, what: &str, test: impl Fn(&str) -> bool) -> String {
        let deadline = Instant::now() + PATIENCE;
        loop {
            let line = self.lines.recv_timeout(deadline.saturating_duration_since(Instant::now()));
            let line = line.ok().filter(|_| Instant::now() < deadline);
            let line = line.unwrap_or_else(|| panic!("never saw {what}:\n{}", self.log.join("\n")));
            self.log.push(line.clone());
            if test(&line) {
                return line;
            }
        }
    }

    pub fn sees(&mut self, text: &str) -> String {
        self.until(text, |line| line.contains(text))
    }

    /// Waits for the fight to go on by some ticks, and returns the line that says so.
    pub fn plays_on(&mut self) -> String {
        let tick = number(&self.sees("Fight"), "tick");
        self.until("the fight go on", |line| number(line, "tick") > tick + 10.0)
    }

    /// Waits for a clean exit, and returns what was printed.
    pub fn finish(mut self) -> String {
        let deadline = Instant::now() + PATIENCE;
        while let Ok(line) = self.lines.recv_timeout(PATIENCE) {
            self.log.push(line);
            assert!(Instant::now() < deadline, "it never exited:\n{}", self.log.join("\n"));
        }
        let (mut printed, log) = (String::new(), self.log.join("\n"));
        self.process.0.stdout.take().unwrap().read_to_string(&mut printed).unwrap();
        assert!(self.process.0.wait().unwrap().success() && !log.contains("GPU error"), "{log}");
        printed
    }
}

/// The value after `name=` in a line of the log, or NaN.
pub fn number(line: &str, name: &str) -> f32 {
    let value = line.split(' ').find_map(|word| word.strip_prefix(name)?.strip_prefix('=')?.parse().ok());
    value.unwrap_or(f32::NAN)
}
