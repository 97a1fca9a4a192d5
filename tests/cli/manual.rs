//! Runs the commands of the README and of each page in docs/, in the order they stand there.

use crate::support::*;

/// Each with its language.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

/// Returns how many commands it ran.
fn run_transcript(project: &Project, transcript: &str) -> usize {
    let steps: Vec<&str> = transcript.split("$ preisblatt ").skip(1).collect();
    for step in &steps {
        let (command, shown) = step.split_once('\n').unwrap();
        let run = project.run(command);
        assert_eq!(run.code, Some(shown.starts_with("error").into()), "{command}: {}", run.stderr);
        let output = squeezed(&(run.stdout + &run.stderr).replace('\\', "/"));
        shown.lines().flat_map(|line| line.split('…')).for_each(|part| has(&output, &[&squeezed(part)]));
    }
    steps.len()
}

#[test]
fn the_manuals_commands_run_and_print_what_it_shows() {
    let pages = files_in(&repository().join("docs")).into_iter().chain([repository().join("README.md")]);
    let mut commands = 0;
    for page in pages.filter_map(|path| std::fs::read_to_string(path).ok()) {
        let project = Project::shipped().copying("customers", "customers").copying("samples", "samples");
        for (language, block) in blocks(&page) {
            if language == "console" {
                commands += run_transcript(&project, block);
            } else if language == "toml" {
                block.parse::<toml::Table>().unwrap();
                if block.starts_with("format = 1") {
                    project.write("example.toml", block);
                }
            }
        }
    }
    assert!(commands > 25);
}
