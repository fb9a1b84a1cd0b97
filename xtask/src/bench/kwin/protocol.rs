//! The compositor's account of each frame, from the log that `WAYLAND_DEBUG` writes.

use std::collections::HashMap;

const DAY: f64 = 86_400.0;

/// Times are seconds of `CLOCK_MONOTONIC`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Commit {
    pub committed: f64,
    /// When it was shown, and the refresh duration.
    pub presented: Option<(f64, f64)>,
}

/// The commits that asked for presentation feedback, in order.
///
/// The log's own stamps are the time of day in UTC, which at `start` was `start_of_log` seconds.
pub fn commits(log: &str, start: f64, start_of_log: f64) -> Vec<Commit> {
    let (mut commits, mut owners, mut is_asking) = (Vec::new(), HashMap::new(), false);
    for line in log.lines() {
        let Some(stamp) = time_of_day(line) else { continue };
        if let Some((_, id)) = line.split_once("new id wp_presentation_feedback#") {
            owners.insert(id.trim_end_matches(')'), commits.len());
            is_asking = true;
        } else if line.ends_with(".commit()") && std::mem::take(&mut is_asking) {
            let committed = start + (stamp - start_of_log).rem_euclid(DAY);
            commits.push(Commit { committed, presented: None });
        } else if let Some((id, presented)) = presented(line)
            && let Some(commit) = owners.get(id).and_then(|&index| commits.get_mut(index))
        {
            commit.presented = Some(presented);
        }
    }
    commits
}

fn time_of_day(line: &str) -> Option<f64> {
    let (stamp, _) = line.strip_prefix('[')?.split_once(']')?;
    stamp.split(':').try_fold(0.0, |seconds, part| Some(seconds * 60.0 + part.parse::<f64>().ok()?))
}

fn presented(line: &str) -> Option<(&str, (f64, f64))> {
    let (id, arguments) =
        line.split_once("wp_presentation_feedback#")?.1.split_once(".presented(")?;
    let mut numbers = arguments.split(", ").map(|number| number.parse::<f64>().ok());
    let mut next = || numbers.next().flatten();
    let time = next()? * 2_f64.powi(32) + next()? + next()? / 1e9;
    Some((id, (time, next()? / 1e9)))
}

#[test]
fn feedback_is_matched_to_its_commit_across_midnight() {
    let log = "\
[23:59:59.250000]  -> wl_surface#22.commit()
[23:59:59.500000] {q}  -> wp_presentation#7.feedback(wl_surface#22, new id wp_presentation_feedback#9)
[23:59:59.500000] {q}  -> wl_surface#22.commit()
[00:00:00.250000] {q}  -> wp_presentation#7.feedback(wl_surface#22, new id wp_presentation_feedback#8)
[00:00:00.250000] {q}  -> wl_surface#22.commit()
[00:00:00.300000] {q} wp_presentation_feedback#9.presented(0, 100, 750000000, 250000000, 0, 0, 7)
";
    assert_eq!(
        commits(log, 100.0, DAY - 1.0),
        [
            Commit { committed: 100.5, presented: Some((100.75, 0.25)) },
            Commit { committed: 101.25, presented: None }
        ]
    );
}
