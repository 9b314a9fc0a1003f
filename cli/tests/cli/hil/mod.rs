//! Every `ddic hil` command, against a simulated board on a pseudo-terminal.

mod line;
mod picture;
mod status;
mod trace;

use std::io::{BufRead, BufReader, Lines};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::Value;

use crate::support::{Desk, Ran};

/// The two designs that these tests share: one lane with GRAM, and four with none.
const JD9852: &str = "--panel jd9852 --size 48x16";
const ST7102: &str = "--panel st7102 --size 48x16";

/// A command that goes on until it is dropped.
struct Running {
    child: Child,
    lines: Lines<BufReader<ChildStdout>>,
}

impl Running {
    fn new(desk: &Desk, arguments: &str) -> Self {
        let mut child = desk
            .command(arguments)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        Self { child, lines }
    }

    fn line(&mut self) -> String {
        self.lines.next().expect("it ended early").unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

struct Served {
    desk: Desk,
    port: String,
    server: Option<Running>,
}

impl Served {
    fn new(arguments: &str) -> Self {
        Self::at(Desk::new(), arguments)
    }

    /// An ST7102 whose host sends frames of few lines, which are quick to simulate.
    fn with_video(desk: Desk, arguments: &str) -> Self {
        desk.write("panel.dts", PANEL);
        Self::at(desk, &format!("panel.dts {ST7102} {arguments}"))
    }

    fn at(desk: Desk, arguments: &str) -> Self {
        let mut server = Running::new(&desk, &format!("hil serve {arguments}"));
        Self {
            desk,
            port: server.line(),
            server: Some(server),
        }
    }

    fn run(&self, arguments: &str) -> Ran {
        self.desk
            .run(&format!("hil {arguments} --port {}", self.port))
    }

    fn start(&self, arguments: &str) -> Running {
        Running::new(&self.desk, &format!("hil {arguments} --port {}", self.port))
    }

    /// What a command that must succeed prints.
    #[track_caller]
    fn ask(&self, arguments: &str) -> String {
        let ran = self.run(arguments);
        assert_eq!(ran.status, 0, "{arguments}\n{}{}", ran.stdout, ran.stderr);
        ran.stdout
    }

    /// The error of a command that must not run.
    #[track_caller]
    fn refusal(&self, arguments: &str) -> String {
        let ran = self.run(arguments);
        assert_eq!(ran.status, 2, "{arguments}\n{}{}", ran.stdout, ran.stderr);
        ran.stderr
    }

    #[track_caller]
    fn status(&self) -> Value {
        serde_json::from_str(&self.ask("status --json")).unwrap()
    }

    /// Sends a script, whose lines may be joined by semicolons.
    #[track_caller]
    fn send(&self, script: &str) -> String {
        self.desk.write("sent.dsi", script.replace("; ", "\n"));
        self.ask("send sent.dsi")
    }

    /// The trace, less the waits that come of the client's own pace.
    #[track_caller]
    fn traced(&self, options: &str) -> Vec<String> {
        let script = self.ask(&format!("trace {options}"));
        script
            .lines()
            .filter(|line| !line.starts_with("wait"))
            .map(str::to_owned)
            .collect()
    }
}

/// Frames of 24 lines, of 10 µs each.
const PANEL: &str = r#"
&dsi {
    panel@0 {
        compatible = "simple-panel-dsi";
        dsi,flags = <(MIPI_DSI_MODE_VIDEO | MIPI_DSI_MODE_VIDEO_BURST | MIPI_DSI_MODE_LPM)>;
        dsi,lanes = <4>;
        panel-init-sequence = [
            39 00 04 99 71 02 a2
            39 00 04 99 71 02 a3
            39 00 04 99 71 02 a4
            39 00 04 b7 7e 7d 01
            05 78 01 11
            05 14 01 29
        ];
        display-timings {
            timing0 {
                clock-frequency = <10000000>;
                hactive = <48>; hsync-len = <4>; hback-porch = <16>; hfront-porch = <32>;
                vactive = <16>; vsync-len = <2>; vback-porch = <3>; vfront-porch = <3>;
            };
        };
    };
};
"#;
