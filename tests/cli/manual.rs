//! Runs the commands of the README and of each page in docs/, in the order they stand there.

use crate::support::*;

fn blocks<'p>(page: &'p str, language: &'p str) -> impl Iterator<Item = &'p str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

#[test]
fn the_manuals_commands_run_and_print_what_it_shows() {
    let pages = files_in(&repository().join("docs")).into_iter().chain([repository().join("README.md")]);
    let mut commands = 0;
    for page in pages.filter_map(|path| std::fs::read_to_string(path).ok()) {
        let project = Project::shipped().copying("customers", "customers").copying("samples", "samples");
        for block in blocks(&page, "toml") {
            block.parse::<toml::Table>().unwrap();
            if block.starts_with("format = 1") {
                project.write("example.toml", block);
            }
        }
        for step in blocks(&page, "console").flat_map(|block| block.split("$ preisblatt ").skip(1)) {
            let (command, shown) = step.split_once('\n').unwrap();
            let run = project.run(command);
            assert_eq!(run.code, Some(shown.starts_with("error").into()), "{command}: {}", run.stderr);
            let output = squeezed(&(run.stdout + &run.stderr).replace('\\', "/"));
            shown.lines().flat_map(|line| line.split('…')).for_each(|part| has(&output, &[&squeezed(part)]));
            commands += 1;
        }
    }
    assert!(commands > 25);
}
