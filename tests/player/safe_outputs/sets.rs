//! A folder holds one set of pictures or one sequence of frames, however its runs end or overlap.

use super::{contents, moving_strip};
use crate::support::*;

const BATCH: &str = "batch --each targets --vary head_pitch=0,20";

#[test]
#[ignore = "needs OpenGL"]
fn a_set_that_replaces_another_and_stops_early_resumes_as_one_set() {
    for change in ["--set head_yaw=40", "--size 24x24", "--grey"] {
        let folder = moving_strip();
        folder.run(&format!("{BATCH} {change} -o whole"));
        assert_eq!(folder.run(&format!("{BATCH} -o set")).1, "");
        let (_, warning) = folder.run(&format!("{BATCH} {change} --shard 1/4 -o set"));
        assert!(warning.contains("this set replaces it"), "{warning}");
        assert_eq!(folder.names("set").len(), 1 + 2);

        let (_, warning) = folder.run(&format!("{BATCH} {change} --skip-existing -o set"));
        assert_eq!(warning, "");
        assert!(
            contents(&folder, "set") == contents(&folder, "whole"),
            "{change}"
        );
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn a_picture_that_the_manifest_has_dropped_is_not_trusted_later() {
    let folder = moving_strip();
    let turned = format!("{BATCH} --set head_yaw=40");
    folder.run(&format!("{turned} -o whole"));
    folder.run(&format!("{BATCH} -o set"));
    folder.run(&format!("{turned} --only a -o set"));
    assert_eq!(folder.names("set").len(), 4 + 2);
    folder.run(&format!("{turned} --skip-existing -o set"));
    assert!(contents(&folder, "set") == contents(&folder, "whole"));
}

#[test]
#[ignore = "needs OpenGL"]
fn shards_that_start_together_replace_an_older_set_with_all_of_theirs() {
    let folder = moving_strip();
    folder.run(&format!("{BATCH} --grey -o whole"));
    folder.run(&format!("{BATCH} -o set"));
    std::thread::scope(|scope| {
        for shard in 1..=4 {
            let arguments = format!("{BATCH} --grey --shard {shard}/4 -o set");
            let folder = &folder;
            scope.spawn(move || folder.run(&arguments));
        }
    });
    assert!(contents(&folder, "set") == contents(&folder, "whole"));
}

fn edit_record(
    folder: &Folder,
    edit: impl FnOnce(&mut serde_json::Map<String, serde_json::Value>),
) {
    let mut record = serde_json::from_str(&folder.read("set/record.json")).unwrap();
    edit(&mut record);
    folder.write("set/record.json", serde_json::to_string(&record).unwrap());
}

#[test]
#[ignore = "needs OpenGL"]
fn shards_on_unlike_machines_keep_each_others_pictures() {
    let folder = moving_strip();
    folder.run(&format!("{BATCH} --shard 1/2 -o set"));
    edit_record(&folder, |record| record["driver"] = "another".into());
    folder.fails(
        &format!("{BATCH} --skip-existing -o set"),
        &["another graphics driver"],
    );
    assert_eq!(folder.run(&format!("{BATCH} --shard 2/2 -o set")).1, "");
    assert_eq!(folder.names("set").len(), 4 + 2);
    assert_eq!(folder.run(&format!("{BATCH} -o set")).1, "");
}

#[test]
#[ignore = "needs OpenGL"]
fn a_set_resumes_with_an_older_record_or_none_and_with_columns_added() {
    let folder = moving_strip();
    let resume = format!("{BATCH} --skip-existing -o set");
    folder.run(&format!("{BATCH} --shard 1/2 -o set"));
    edit_record(&folder, |record| {
        assert!(record.remove("set_hash").is_some())
    });
    folder.write(
        "set/manifest.csv",
        folder.read("set/manifest.csv").replace('\n', ",mine\r\n"),
    );
    folder.write("set/a_head_pitch=0.png", "kept");
    folder.write("set/b_head_pitch=0.png", "");
    assert_eq!(folder.run(&resume).1, "");
    assert_eq!(folder.read("set/a_head_pitch=0.png"), "kept");
    assert_eq!(folder.picture("set/b_head_pitch=0.png").width(), 32);

    std::fs::remove_file(folder.path("set/record.json")).unwrap();
    folder.fails(&format!("{resume} --size 16x16"), &["32x32"]);
    folder.run(&resume);
}

#[cfg(target_os = "linux")]
mod at_once {
    use std::process::Stdio;

    use super::*;
    use crate::desktop::{Process, eventually};
    use crate::safe_outputs::stand_in_for_ffmpeg;

    const CLIPS: &str = "batch --each targets --clip 0.2,0,0 -o set";

    /// Starts the first of two shards, which waits in its clip until there is a file named `go`.
    fn start_shard(folder: &Folder) -> Process {
        let mut command = folder.command(&format!("{CLIPS} --shard 1/2"));
        let wait = "touch began; until [ -e go ] || [ ! -e began ]; do sleep 0.05; done";
        stand_in_for_ffmpeg(
            folder,
            &mut command,
            &format!(r#"{wait}; exec ffmpeg "$@""#),
        );
        let shard = Process(command.stderr(Stdio::null()).spawn().unwrap());
        eventually("the shard begins its clip", || {
            folder.path("began").exists()
        });
        shard
    }

    #[test]
    #[ignore = "needs OpenGL and ffmpeg"]
    fn a_running_batch_lets_in_its_own_shards_and_no_other_set() {
        let folder = moving_strip();
        let mut shard = start_shard(&folder);
        for other in [
            &format!("{CLIPS} --set head_yaw=40"),
            &format!("{BATCH} -o set"),
        ] {
            folder.fails(other, &["another batch is writing"]);
        }
        folder.run(&format!("{CLIPS} --shard 2/2"));
        folder.write("go", "");
        assert!(shard.0.wait().unwrap().success());
        assert_eq!(
            folder.names("set"),
            ["a.mp4", "b.mp4", "manifest.csv", "record.json"]
        );
    }

    #[test]
    #[ignore = "needs OpenGL and ffmpeg"]
    fn a_batch_that_was_killed_keeps_no_other_out() {
        let folder = moving_strip();
        drop(start_shard(&folder));
        folder.run(&format!("{CLIPS} --grey"));
        assert!(
            !folder
                .names("set")
                .iter()
                .any(|name| name.ends_with(".running"))
        );
    }

    #[test]
    #[ignore = "needs OpenGL and ffmpeg"]
    fn where_locks_do_not_reach_the_earlier_batch_stops() {
        let folder = moving_strip();
        let mut shard = start_shard(&folder);
        let names = folder.names("set");
        let marker = names
            .iter()
            .find(|name| name.ends_with(".running"))
            .unwrap();
        std::fs::remove_file(folder.path("set").join(marker)).unwrap();
        folder.run(&format!("{CLIPS} --set head_yaw=40"));
        let mut later_set = contents(&folder, "set");
        later_set.retain(|name, _| !name.starts_with('.'));

        folder.write("go", "");
        assert_eq!(shard.0.wait().unwrap().code(), Some(1));
        assert!(contents(&folder, "set") == later_set);
    }

    #[test]
    fn the_slurm_example_keeps_its_shards_when_one_task_is_run_again() {
        let folder = Folder::new();
        let example = std::fs::read_to_string(repository("examples/stimuli.sbatch")).unwrap();
        let mut task = crate::stimuli::shell(&folder, &example.replace("exec player", "echo"));
        task.envs([
            ("SLURM_ARRAY_TASK_ID", "3"),
            ("SLURM_ARRAY_TASK_COUNT", "1"),
        ]);
        assert!(finished(&mut task, 0).0.contains("--shard 3/4 "));
        assert!(example.contains("#SBATCH --array=1-4\n"));
    }
}

#[test]
#[ignore = "needs OpenGL"]
fn frames_resume_only_as_the_sequence_that_they_began() {
    let folder = moving_strip();
    let frames = "render --set head_yaw=60 --to 2";
    for format in ["png", "jpg", "ppm"] {
        folder.run(&format!(
            "render --set head_yaw=60 --to 0.5 -o {format}/%04d.{format}"
        ));
    }
    let before = contents(&folder, "png");
    for change in [
        "--size 16x16",
        "--fps 10",
        "--from 1",
        "--set b=1",
        "--transparent",
    ] {
        let resume = format!("{frames} {change} --skip-existing -o png/%04d.png");
        folder.fails(&resume, &["other settings", "--skip-existing"]);
    }
    assert!(contents(&folder, "png") == before);

    for format in ["png", "jpg", "ppm"] {
        let resume = format!("{frames} --skip-existing -o {format}/%04d.{format}");
        assert_eq!(folder.run(&resume).1, "");
        assert_eq!(folder.names(format).len(), 60);
    }
    let (_, warning) = folder.run("render --to 1 -o png/%04d.png");
    assert!(
        warning.contains("(30)") && warning.contains("0030.png"),
        "{warning}"
    );
    folder.fails(
        "render --to 3 --skip-existing -o png/%04d.png",
        &["other settings"],
    );
}

#[test]
#[ignore = "needs OpenGL"]
fn an_edit_that_changes_one_frame_stops_a_sequence_resuming() {
    let scene = |peak: u32| {
        format!("[play]\nhead_yaw = {{ keys = [[0.1, 0], [0.2, {peak}], [0.3, 0], [9, 0]] }}")
    };
    let folder = Folder::strip(&["a"], &scene(0));
    let frames = "render --size 16x16 --fps 10 --skip-existing -o f/%d.png";
    folder.run(&format!("{frames} --to 6"));
    folder.write(
        "input.toml",
        folder.read("input.toml").replace(&scene(0), &scene(60)),
    );
    folder.fails(frames, &["`2.png`"]);
}
