//! What the terminal shows after a run.

use std::path::Path;

use ddic_bringup::{Check, Finding, Report, Severity};
use ddic_synth::BuildReport;

/// The replies that fit a summary. `report.json` has them all.
const SHOWN_REPLIES: usize = 8;
/// The same for findings, each with its consequences.
const SHOWN_CAUSES: usize = 12;

pub fn of_simulation(report: &Report, input: Option<&Path>) -> Vec<String> {
    let (frames, elapsed_ms) = (report.frames, report.elapsed_ms);
    let mut lines = vec![
        format!(
            "{}: {frames} frame(s) in {elapsed_ms:.1} ms",
            report.settings
        ),
        report.judged.to_string(),
    ];
    lines.extend(report.backlight.map(|it| format!("backlight: {it}")));
    lines.extend(
        report
            .replies
            .iter()
            .take(SHOWN_REPLIES)
            .map(|reply| format!("reply: {reply:.100}")),
    );
    if report.replies.len() > SHOWN_REPLIES {
        lines.push(format!(
            "and {} more replies",
            report.replies.len() - SHOWN_REPLIES
        ));
    }
    lines.extend(of_findings(&report.findings, input, "report.json"));
    if let Some(pattern) = &report.bist {
        lines.push(format!("frame.png holds the self-test's pattern {pattern}"));
    } else if !report.pixels_sent && !report.link_errors.is_empty() {
        lines.push("no pixels reached the chip, so frame.png holds no picture".into());
    } else if !report.pixels_sent {
        lines.push("no pixels were sent, so frame.png holds no picture; --image sends one".into());
    }
    lines
}

pub fn of_check(check: &Check, input: &Path) -> Vec<String> {
    let mut lines = vec![check.settings.clone(), check.judged.to_string()];
    lines.extend(of_findings(&check.findings, Some(input), "--json"));
    if check.findings.is_empty() {
        lines.push(match check.judged.is_complete() {
            true => "no findings".into(),
            false => "no findings in what was judged".into(),
        });
    }
    lines
}

/// `full_list` says where the findings are that do not fit.
fn of_findings(findings: &[Finding], input: Option<&Path>, full_list: &str) -> Vec<String> {
    let causes = || {
        findings
            .iter()
            .filter(|finding| finding.caused_by.is_none())
    };
    let mut lines = Vec::new();
    for cause in causes().take(SHOWN_CAUSES) {
        lines.push(headline(cause, input));
        if cause.severity != Severity::Note {
            lines.extend(cause.quote.iter().map(|quote| format!("    | {quote}")));
            lines.push(format!("    fix: {}", cause.fix));
        }
        let consequences = cause.consequences.iter().map(|&index| &findings[index]);
        lines.extend(consequences.map(|it| format!("    so: {}", headline(it, input))));
    }
    let left_out = causes().skip(SHOWN_CAUSES).count();
    if left_out > 0 {
        lines.push(format!("and {left_out} more: {full_list} has them all"));
    }
    if let Some(Finding { rule, .. }) = findings.first() {
        lines.push(format!("for an example and more help: ddic explain {rule}"));
    }
    lines.iter().map(|line| harmless(line)).collect()
}

fn headline(finding: &Finding, input: Option<&Path>) -> String {
    let Finding {
        severity,
        rule,
        message,
        ..
    } = finding;
    let place = input
        .zip(finding.line)
        .map(|(file, line)| place(file, line));
    format!(
        "{}{severity} [{rule}]: {message}",
        place.unwrap_or_default()
    )
}

/// A compiled file's notes have line 0.
pub fn place(file: &Path, line: usize) -> String {
    match line {
        0 => format!("{}: ", file.display()),
        _ => format!("{}:{line}: ", file.display()),
    }
}

/// Text from a user's file, with nothing left that could steer a terminal.
pub fn harmless(text: &str) -> String {
    let turns_text = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let escaped = text.chars().map(|c| match c {
        '\t' => " ".to_owned(),
        _ if c.is_control() || turns_text(c) => c.escape_unicode().to_string(),
        _ => c.to_string(),
    });
    escaped.collect()
}

pub fn of_build(report: &BuildReport) -> Vec<String> {
    let BuildReport {
        luts,
        flip_flops,
        block_rams,
        max_lane_mbps,
        ..
    } = report;
    let lanes = match max_lane_mbps {
        0 => String::new(),
        _ => format!("; up to {max_lane_mbps} Mb/s a lane"),
    };
    let mut lines = vec![format!(
        "{luts} LUTs, {flip_flops} flip-flops, {block_rams} block RAMs{lanes}"
    )];
    lines.extend(report.clocks.iter().map(|(name, clock)| {
        let verdict = if clock.is_met() { "met" } else { "MISSED" };
        format!(
            "{name}: needs {:.1} MHz, reaches {:.1} MHz: {verdict}",
            clock.required_mhz, clock.achieved_mhz
        )
    }));
    if report.hold_violations > 0 {
        lines.push(format!(
            "{} hold violation(s): MISSED",
            report.hold_violations
        ));
    }
    lines
}
