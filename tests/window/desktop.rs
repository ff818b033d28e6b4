//! A private X server or Wayland compositor with the game in it. Everything waits for a condition, never for a time.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

pub const GAME: &str = env!("CARGO_BIN_EXE_facetfall");
const TIMEOUT: Duration = Duration::from_secs(180);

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
    /// The variable that leads a program to the server, and its value.
    display: (&'static str, String),
    pub home: tempfile::TempDir,
}

impl Desktop {
    pub fn new() -> Self {
        let arguments = ["-displayfd", "1", "-screen", "0", "640x480x24", "-nolisten", "tcp", "-noreset"];
        let server =
            Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut server = Owned(server.expect("these tests need Xvfb and xdotool"));
        let number = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
        Self {
            _server: server,
            display: ("DISPLAY", format!(":{number}")),
            home: tempfile::tempdir().unwrap(),
        }
    }

    /// Starts Weston with no screen. It has no keyboard either, so only the autopilot can play there.
    pub fn wayland() -> Self {
        let home = tempfile::tempdir().unwrap();
        let mut weston = Command::new("weston");
        weston.args([
            "--backend=headless-backend.so",
            "--socket=wayland-test",
            "--idle-time=0",
            "--no-config",
        ]);
        weston.env("XDG_RUNTIME_DIR", home.path()).stdout(Stdio::null()).stderr(Stdio::null());
        let server = Owned(weston.spawn().expect("these tests need weston"));
        wait_for_file(&home.path().join("wayland-test"));
        Self { _server: server, display: ("WAYLAND_DISPLAY", "wayland-test".into()), home }
    }

    /// Prepares a command that has this display, an empty home and no sound card.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let (mut command, home) = (Command::new(program), self.home.path());
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env(self.display.0, &self.display.1);
        command.envs(["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"].map(|name| (name, home)));
        command.current_dir(home).env("ALSA_CONFIG_PATH", "/dev/null");
        command
    }

    /// Prepares the game to run on a Vulkan driver that is compiled from one C file.
    pub fn game_on_driver(&self, source: &Path) -> Command {
        let library = self.home.path().join("driver.so");
        let built = Command::new("cc").args(["-shared", "-fPIC", "-o"]).arg(&library).arg(source).status();
        assert!(built.unwrap().success(), "{} needs the Vulkan headers", source.display());
        let driver = serde_json::json!({"api_version": "1.1.0", "library_path": library});
        let manifest = serde_json::json!({"file_format_version": "1.0.0", "ICD": driver});
        let mut game = self.command(GAME);
        game.env("VK_ICD_FILENAMES", self.write("driver.json", &manifest.to_string()));
        game
    }

    pub fn write(&self, name: &str, text: &str) -> PathBuf {
        let path = self.home.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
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
        let mut game = Game::spawn(command, &format!("{arguments} --verbose --size 192x108"));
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

/// What a game left when it exited.
pub struct Exit {
    /// It is `None` if a signal killed the game.
    pub code: Option<i32>,
    pub printed: String,
    pub log: String,
}

impl Game {
    pub fn spawn(command: &mut Command, arguments: &str) -> Self {
        command.args(arguments.split_whitespace()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut process = Owned(command.spawn().unwrap());
        let (stderr, (sender, lines)) = (process.0.stderr.take().unwrap(), mpsc::channel());
        std::thread::spawn(move || {
            BufReader::new(stderr).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Self { process, lines, log: Vec::new(), window: String::new() }
    }

    pub fn id(&self) -> u32 {
        self.process.0.id()
    }

    /// Sends a signal, named as `kill` names it.
    pub fn signal(&self, name: &str) {
        let kill = Command::new("sh").arg("-c").arg(format!("kill -{name} {}", self.id())).status();
        assert!(kill.unwrap().success());
    }

    /// Waits for the next line of the log that passes the test.
    pub fn until(&mut self, what: &str, test: impl Fn(&str) -> bool) -> String {
        let deadline = Instant::now() + TIMEOUT;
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
    pub fn finish(self) -> String {
        self.exit().expect_code(0).printed
    }

    pub fn exit(mut self) -> Exit {
        let deadline = Instant::now() + TIMEOUT;
        while let Ok(line) = self.lines.recv_timeout(TIMEOUT) {
            self.log.push(line);
            if Instant::now() > deadline {
                break;
            }
        }
        assert!(Instant::now() < deadline, "it never exited:\n{}", self.log.join("\n"));
        let (mut printed, log) = (String::new(), self.log.join("\n"));
        self.process.0.stdout.take().unwrap().read_to_string(&mut printed).unwrap();
        Exit { code: self.process.0.wait().unwrap().code(), printed, log }
    }
}

impl Exit {
    /// Asserts the exit code, and that neither wgpu nor a panic has had anything to say.
    #[track_caller]
    pub fn expect_code(self, code: i32) -> Self {
        let is_clean = !self.log.contains("GPU error") && !self.log.contains("panicked");
        assert!(self.code == Some(code) && is_clean, "exit code {:?}:\n{}", self.code, self.log);
        self
    }
}

pub fn wait_for_file(path: &Path) {
    let deadline = Instant::now() + TIMEOUT;
    while !path.exists() {
        assert!(Instant::now() < deadline, "{} never appeared", path.display());
        std::thread::sleep(Duration::from_millis(20));
    }
}

/// The value after `name=` in a line of the log, or NaN.
pub fn number(line: &str, name: &str) -> f32 {
    let value = line.split(' ').find_map(|word| word.strip_prefix(name)?.strip_prefix('=')?.parse().ok());
    value.unwrap_or(f32::NAN)
}
