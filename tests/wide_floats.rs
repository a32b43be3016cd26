//! The library's text for `f128`. These are no test programs, since those must also build with tcc, which lacks it.

mod support;

use support::{Checks, Project};

#[test]
fn an_f128_prints_its_shortest_text() {
    let program = "
        fn fromBits(bits: u128) -> f128 { return bitcast<f128>(bits); }

        fn main() {
            let one: f128 = 1.0;
            let tenth: f64 = 0.1;
            println(one, -one / 4.0, one / 10.0, one / 3.0, cast<f128>(tenth));
            println(fromBits(1), fromBits(cast<u128>(1) << 112), fromBits(cast<u128>(0x7fff) << 112));
        }";
    Project::with(&[("main.yo", program)]).yo("run --cc cc main.yo").prints(concat!(
        "1.0 -0.25 0.1 0.3333333333333333333333333333333333 0.1000000000000000055511151231257827\n",
        "6e-4966 3.3621031431120935062626778173217526e-4932 inf\n",
    ));
}

#[test]
fn get_reads_an_f128_with_all_its_digits() {
    let project = Project::with(&[("main.you", "numbers = f128[3]\nget numbers\nprintln numbers\n")]);
    let mut run = project.yo("run --cc cc main.you");
    run.write_stdin("1.23456789012345678901234567890123 -2.5e-3 7e40");
    run.prints("[1.23456789012345678901234567890123, -0.0025, 7e+40]\n");
}

#[test]
fn a_power_of_an_f128_has_all_its_digits() {
    let program = "x = 2f128\nprintln x ** 100, 10f128 ** 400, 9 ** 0.5f128, x ** -2, (-x) ** 3, (-x) ** 0.5\n\
                   println abs((x ** 0.25) ** 4 - 2) < 1e-32\n";
    Project::with(&[("main.you", program)])
        .yo("run --cc cc main.you")
        .prints("1.267650600228229401496703205376e+30 1e+400 3.0 0.25 -8.0 nan\ntrue\n");
}
