use fastrand::Rng;

use super::*;
use crate::format::text::InputError;
use crate::solver::Limits;
use crate::support::case::{Case, Item};
use crate::support::{SAMPLE, damage, for_seeds, generate, reference};

fn unhurried<T>(work: impl FnOnce(&mut Solver) -> T) -> T {
    work(&mut Solver::new(Limits::DEFAULT.memory_bytes, &mut |_| true))
}

fn answered(input: impl AsRef<[u8]>) -> Result<String, InputError> {
    let (cases, mut text) = (read(input.as_ref())?, String::new());
    unhurried(|solver| answer(&cases, solver, |case| text += case)).unwrap();
    Ok(text)
}

/// For each case what is wrong, or nothing.
fn checked(input: &str, output: &str) -> Vec<String> {
    let cases = read(input.as_bytes()).unwrap();
    let mut mistakes = Vec::new();
    unhurried(|solver| check(&cases, output, solver, |it| mistakes.push(it))).unwrap();
    mistakes.iter().map(|mistake| mistake.map(|it| it.to_string()).unwrap_or_default()).collect()
}

fn some_cases(rng: &mut Rng) -> Vec<Case> {
    (0..rng.u32(1..=3)).map(|_| generate::judge_sized(rng)).collect()
}

fn text(cases: &[Case]) -> String {
    cases.iter().map(Case::judge_text).collect::<String>() + "0 0 0\n"
}

#[test]
fn the_sample_comes_out_the_same_however_it_is_typed() {
    for input in [
        SAMPLE.to_owned(),
        SAMPLE.replace('\n', "\r\n"),
        SAMPLE.replace('\n', "\r"),
        SAMPLE.replace('\n', " \n\n"),
        SAMPLE.replace('\n', " "),
        SAMPLE.replace(' ', "\t"),
        SAMPLE.replace(' ', "\u{a0}"),
        SAMPLE.replace(' ', "\n"),
        SAMPLE.replace("18", "+018"),
        SAMPLE.replace("\n0 0 0\n", ""),
        SAMPLE.replace("0 0 0\n", "\u{1a}"),
        "2 1 5 3 5\n3 5 20 2 5 18 6 1 1 3 3 2 3 0 0 0".to_owned(),
        format!("\u{feff}\nSample input 1:\n\n{SAMPLE}Output:\n0.0\n\0"),
    ] {
        assert_eq!(answered(&input).as_deref(), Ok("0.0\n\n13.0\n1 5 1 \n\n"), "{input:?}");
    }
    assert_eq!(answered("0 0 0").as_deref(), Ok(""));
    assert_eq!(answered("3 1 3\n1 5\n1 1 0\n0 0\n").as_deref(), Ok("7.5\n1 1 1 \n\n0.0\n1 \n\n"));
}

#[test]
fn bad_input_is_refused_with_its_line_and_cause() {
    for (input, message) in [
        (" \n", "the input is empty"),
        ("{\"days\": three}", "line 1: not judge text"),
        ("2 1 5\n3 4.5\n", "line 2: \"4.5\" is not a whole number"),
        ("2 1 5\r\n\r\n3,5\r\n", "line 3: \"3,5\" is not a whole number"),
        ("O2 1 5 3 5\n2 1 5 3 5\n", "line 1: \"O2\" is not"),
        ("2 1 5\n3\n0 0 0\n", "line 2: this line has the wrong count"),
        ("2 2 5 3 5\n3 1 20 2 5\n", "line 2: this line has the wrong count"),
        ("2 9999 5\n3 5\n", "line 2: the input ends too soon"),
        (
            "2 99999999999999999999999 5\n",
            "line 1: the number of dishes is 99999999999999999999999",
        ),
        ("0 1 5\n3 5\n", "line 1: days is 0"),
        ("-2\n1\n5\n3\n5\n", "line 1: days is -2"),
        ("2 1 5\n3 10000001\n0 0 0\n", "line 2: benefit is 10000001"),
        ("2 1 5\n3 5\n\0", "line 3: the encoding"),
        (&"10000 1 0\n1 1\n".repeat(501), "line 1001: the sum of days over all cases is 5010000"),
    ] {
        let error = answered(input).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
}

#[test]
fn a_wrong_dish_count_is_caught_where_the_lines_stop_fitting() {
    for_seeds(3000, |rng| {
        let cases = some_cases(rng);
        let wrong = rng.usize(..cases.len());
        let Case { days, budget, items, .. } = &cases[wrong];
        let count = rng.usize(1..items.len() + 6);
        let header: usize = cases[..wrong].iter().map(|case| 1 + case.items.len()).sum();
        let mut lines: Vec<String> = text(&cases).lines().map(String::from).collect();
        lines[header] = format!("{days} {count} {budget}");
        match read(lines.join("\n").as_bytes()) {
            Ok(_) => assert_eq!(count, items.len()),
            Err(InputError::Malformed(error)) => {
                assert_eq!(error.line, Some(header + 2 + count.min(items.len())), "{error}");
                assert!(
                    error.reason.contains(&format!("{count} on line {}", header + 1)),
                    "{error}"
                );
            }
            Err(error) => panic!("{error}"),
        }
    });
}

/// Tabs keep the reader off its quick path.
#[test]
fn damaged_input_never_panics_and_reads_alike_on_both_paths() {
    let fragments = [
        "", " ", "\n", "\r", "\r\n", "0", "7", "12345", "9999999", "-", "+", "/", ":", "é",
        "\u{a0}", "0 0 0",
    ];
    let mut passed = 0;
    for_seeds(20_000, |rng| {
        let bytes = damage(&text(&some_cases(rng)), &fragments, rng);
        let tabbed: Vec<u8> = bytes.iter().map(|&it| if it == b' ' { b'\t' } else { it }).collect();
        let cases = read(&bytes);
        assert_eq!(cases, read(&tabbed), "{}", bytes.escape_ascii());
        passed += cases.map_or(0, |cases| cases.problems().count());
    });
    assert!(passed > 200, "only {passed} cases got through to the model");
}

#[test]
fn a_series_of_easy_cases_can_be_stopped() {
    let cases = read("1 1 1\n1 1\n".repeat(10_000).as_bytes()).unwrap();
    let stopped = answer(&cases, &mut Solver::new(0, &mut |usage| usage.steps < 50_000), |_| {});
    assert!(matches!(stopped, Err(UnprovedCase { case: 2..10_000, found: None })));
}

#[test]
fn the_checker_accepts_exactly_the_best_menus() {
    for_seeds(300, |rng| {
        let tiny = generate::tiny(rng);
        let items = tiny.items.iter().map(|item| Item::new(item.cost, item.benefit)).collect();
        let case = Case { days: tiny.days.min(4), items, history: Vec::new(), ..tiny };
        let (input, best) = (case.judge_text(), reference::by_trying_every_menu(&case));
        assert_eq!(checked(&input, "0") == [""], best.is_none(), "{case:?}");
        for menu in reference::every_menu(&case) {
            let (score, space) = (case.score(&menu), [" ", "\n", "\t\r\n"][rng.usize(..3)]);
            let dishes: String = menu.iter().map(|dish| format!("{space}{dish}")).collect();
            let output = format!("{}{dishes}{space}", score.halves as f64 / 2.0).repeat(2);
            let accepted = checked(&input.repeat(2), &output) == ["", ""];
            assert_eq!(accepted, Some(score) == best, "{output:?} for {case:?}");
        }
    });
}

#[test]
fn the_checker_says_what_is_wrong_and_finds_the_next_case() {
    let input = "3 5 20\n2 5\n18 6\n1 1\n3 3\n2 3\n2 1 5\n3 5\n1 1 1\n1 4\n";
    for (first, mistake) in [
        ("13.0\n1 4 1", "a cheaper menu exists, with the same benefit for 6 instead of 7"),
        ("11.0\n1 3 1", "a better menu exists, with benefit 13 instead of 11"),
        ("0.0", "a better menu exists"),
        ("13.0\n1 1 5", "the benefit claimed is 13, but the menu earns 10.5"),
        ("16.0\n1 2 1", "over budget: the menu costs 22"),
        ("13.0\n1 5", "output missing: the menu covers 2 of 3 days"),
        ("13.0\n1 5 1 5 1", "output left over after this case, from \"5\" on line 2"),
        ("13.0\n0 4 0", "output unreadable: \"0\" on line 2"),
        ("13,0\n1 5 1", "output unreadable: \"13,0\" on line 1"),
    ] {
        for none_fits in ["0", "0.0"] {
            let mistakes = checked(input, &format!("{first}\n\n{none_fits}\n\n4.0\n1\n"));
            assert!(mistakes[0].starts_with(mistake) && mistakes[1..] == ["", ""], "{mistakes:?}");
        }
    }
    assert!(checked(input, "13 1 5 1 0")[2].starts_with("output missing"));
    assert!(checked(input, "13 1 5 1\n\n0\n\n4 1\ndone")[2].starts_with("output left over"));
    assert!(checked("0 0 0", "0.0")[0].starts_with("output left over"));
}

#[test]
fn an_output_that_is_cut_short_is_judged_up_to_its_end() {
    let input = "2 2 9\n1 4\n2 6\n".repeat(3);
    for output in ["10.0\n1 2\n\n10", "10.0\n1 2\n10.0\n2"] {
        let found = checked(&input, output);
        assert!(found[0].is_empty() && found[1].contains("the menu covers"), "{found:?}");
        assert!(found[2].contains("it ends before this case"), "{found:?}");
    }
}

#[test]
fn the_checker_judges_a_case_only_where_it_knows_its_words() {
    let input = "2 1 3\n2 6\n1 2 9\n3 4\n5 8\n1 1 1\n1 3\n";
    let (unreadable, left_over, unchecked) =
        ("output unreadable", "output left over", "not checked");
    for (output, expected) in [
        ("0,0\n\n8,0\n2\n\n3,0\n1\n", [unreadable; 3]),
        ("Best: 0.0\n\nBest: 8.0\n2\n\nBest: 3.0\n1\n", [unreadable; 3]),
        ("0.0\n\n8.0\n1\n\n3.0\n0\n", ["", "the benefit claimed is 8", unreadable]),
        ("0.0\n1 1\n\n8.0\n2\n\n3.0\n1\n", [left_over, "", ""]),
        ("0.0\n\n8.0\n2,1\n\n3.0\n1\n", ["", unreadable, ""]),
        ("0.0\n\n8.0\n2 cost 5.0\n\n3.0\n1\n", ["", left_over, ""]),
        ("0 4 1 4 1", ["", "a better menu exists", "the benefit claimed is 4"]),
        ("0 8\n\n2 3\n\n1", [""; 3]),
        ("Results\n0.0\n8.0\n2\n3.0\n1\n", [unreadable, unchecked, unchecked]),
        ("0.0\n1 1\n8.0\n2\n3.0\n1\n", [unchecked; 3]),
        ("0.0\n8.0\n2,1,2\n3.0\n1\n", ["", unchecked, unchecked]),
        ("0.0\n\n", ["", "output missing", "output missing"]),
    ] {
        let found = checked(input, output);
        let fits = |(found, start): (&String, &str)| {
            found.starts_with(start) && found.is_empty() == start.is_empty()
        };
        assert!(found.len() == 3 && found.iter().zip(expected).all(fits), "{output:?}: {found:?}");
    }
}

/// Every way to spoil the output of one case, which ends without a line break.
fn spoilt(right: &str) -> Vec<String> {
    let words: Vec<&str> = right.split_inclusive([' ', '\n']).collect();
    let mut ways = vec![String::new(), format!("{right}\n{right}"), format!("{right}\n\n{right}")];
    for other in ["x", "done.", "Case:", "#1", "-", "1,5", "1.2.3", "0", "0.0", "1", "1 1", "7.5"] {
        ways.extend([" ", "\n", "\n\n"].map(|space| format!("{right}{space}{other}")));
        for at in 0..words.len() {
            let (before, rest) =
                (words[..at].concat(), [at, at + 1].map(|it| words[it..].concat()));
            ways.extend(
                rest.iter()
                    .flat_map(|rest| [" ", "\n"].map(|it| format!("{before}{other}{it}{rest}"))),
            );
        }
    }
    ways.extend(
        (0..words.len()).flat_map(|at| {
            [words[..at].concat(), words[..at].concat() + &words[at + 1..].concat()]
        }),
    );
    let from_zero =
        words[1..].iter().map(|word| format!("{} ", word.trim().parse::<u32>().unwrap() - 1));
    ways.push(words[0].to_owned() + &from_zero.collect::<String>());
    ways
}

#[test]
fn no_case_is_blamed_for_the_fault_of_another() {
    let mut blamed = 0;
    for_seeds(25, |rng| {
        let case = |_| Case { days: rng.u32(1..=3), ..generate::judge_sized(rng) };
        let mut cases: Vec<Case> = (0..4).map(case).collect();
        cases[rng.usize(..4)].budget = 0;
        cases.iter_mut().for_each(|case| case.items.truncate(4));
        let right = cases.iter().map(|it| answered(it.judge_text()).unwrap().trim_end().to_owned());
        let right: Vec<String> = right.collect();
        // Of two neighbours with the same benefit, nothing could tell whose output is gone or
        // doubled.
        let benefit = |output: &String| output.lines().next().map(str::to_owned);
        if right.windows(2).any(|pair| benefit(&pair[0]) == benefit(&pair[1])) {
            return;
        }
        for (culprit, end) in
            (0..4).flat_map(|culprit| [(culprit, "\n\n"), (culprit, "\n"), (culprit, " ")])
        {
            for wrong in spoilt(&right[culprit]) {
                let mut outputs = right.clone();
                outputs[culprit] = wrong.trim().to_owned();
                let found = checked(&text(&cases), &outputs.join(end));
                for (case, found) in found.iter().enumerate() {
                    let is_blamed = !found.is_empty() && !found.starts_with("not checked");
                    assert!(
                        !is_blamed || case == culprit,
                        "{found} in case {case} of {outputs:?}, with {end:?}"
                    );
                    blamed += usize::from(is_blamed);
                }
                let is_right = checked(&cases[culprit].judge_text(), &wrong) == [""];
                assert_eq!(found.iter().all(String::is_empty), is_right, "{outputs:?}");
            }
        }
    });
    assert!(blamed > 5000, "{blamed}");
}

#[test]
fn the_checker_never_panics_on_damaged_output() {
    let fragments = ["", " ", "\n", "0", "0.0", ".", "-1", "1e99", "99999999999999999999", "é"];
    for_seeds(3000, |rng| {
        let cases = some_cases(rng);
        let (input, output) = (text(&cases), answered(text(&cases)).unwrap());
        assert!(checked(&input, &output).iter().all(String::is_empty));
        let damaged = damage(&output, &fragments, rng);
        assert_eq!(checked(&input, &String::from_utf8_lossy(&damaged)).len(), cases.len());
    });
}
