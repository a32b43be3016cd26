//! Large programs are built in units: in parallel, again only where they changed, and through ccache and distcc.

mod support;

use std::net::{TcpListener, TcpStream};
use std::process::Child;
use std::thread;
use std::time::Duration;
use support::{Checks, Project};

const MODULES: usize = 8;
const FUNCTIONS: usize = 150;

/// Each function of a module adds 1. The global and the fault show that units share state and keep their sites.
fn large_project() -> Project {
    let project = Project::with(&[]);
    let mut main = String::from("let calls = 0;\nfn main() {\n    let totals = [0];\n");
    for module in 0..MODULES {
        let mut text = format!("fn step{module}_0(totals: &[i64]) {{ calls += 1; }}\n");
        for step in 1..=FUNCTIONS {
            text += &format!(
                "fn step{module}_{step}(totals: &[i64]) {{
                    for index in 0..<totals.size {{
                        if toString(totals[index]) != \"{step}x\" {{ totals[index] += 1; }}
                    }}
                    step{module}_{}(totals);
                }}\n",
                step - 1
            );
        }
        project.write(&format!("part{module}.yo"), text);
        main = format!("use \"part{module}\";\n{main}    step{module}_{FUNCTIONS}(totals);\n");
    }
    project.write("main.yo", main + "    println(totals[0], calls);\n}\n");
    project
}

const PRINTED: &str = "1200 8\n";

/// Logs `+` when it starts to compile a unit, and `-` when it is done.
fn with_spy(project: Project) -> Project {
    let compile = "echo + >> log; cc \"$@\"; code=$?; sleep 0.1; echo - >> log; exit $code";
    project.write_script("spy", &format!("case \"$*\" in *' -c '*) {compile};; esac\nexec cc \"$@\""));
    project
}

/// How many units were compiled since the last look, and the most at once.
fn take_log(project: &Project) -> (usize, usize) {
    let (mut count, mut running, mut most) = (0, 0, 0);
    for line in project.read("log").lines() {
        if line == "+" {
            (count, running) = (count + 1, running + 1);
            most = most.max(running);
        } else {
            running -= 1;
        }
    }
    project.write("log", "");
    (count, most)
}

#[test]
fn only_the_unit_that_changed_is_compiled_again() {
    let project = with_spy(large_project());
    project.yo("run -g main.yo --cc ./spy -j3").prints(PRINTED);
    let (count, most) = take_log(&project);
    assert!(count >= MODULES / 2 && (2..=3).contains(&most), "{count} units, {most} at once");

    project.write("part3.yo", project.read("part3.yo").replace("calls += 1;", "\n\ncalls += 2;"));
    project.yo("run -g main.yo --cc ./spy -j3").prints("1200 9\n");
    assert_eq!(take_log(&project).0, 1);

    project.write("part3.yo", project.read("part3.yo").replace("calls += 2;", "calls += totals[5];"));
    assert!(project.yo("run -g main.yo --cc ./spy").fails(101, &[]).starts_with("part3.yo:3: "));
}

#[test]
fn make_limits_the_jobs() {
    let project = with_spy(large_project());
    project.write("Makefile", "main:\n\t+@$(YO) build -g main.yo --cc ./spy -j8\n");
    project.shell("unset MAKEFLAGS MAKELEVEL CARGO_MAKEFLAGS; make -s -j2 && ./main").prints(PRINTED);
    assert_eq!(take_log(&project).1, 2);
}

#[test]
#[ignore = "needs ccache"]
fn ccache_serves_every_unit() {
    let project = large_project();
    let run = "export CCACHE_DIR=$PWD/ccache CC='ccache gcc'; $YO run -g main.yo";
    let count = |counter: &str| -> usize {
        let statistics = project.shell("CCACHE_DIR=$PWD/ccache ccache --print-stats").printed();
        let rows = statistics.lines().filter_map(|row| row.split_once('\t'));
        rows.filter(|(name, _)| name.ends_with(counter)).map(|(_, value)| value.parse::<usize>().unwrap()).sum()
    };
    project.shell(run).prints(PRINTED);
    let units = count("local_storage_miss");
    assert!(units >= MODULES / 2 && count("cache_hit") == 0);
    project.yo("clean").assert().success();
    project.shell(run).prints(PRINTED);
    assert!(count("cache_hit") >= MODULES / 2);
    assert_eq!(count("local_storage_miss"), units);
}

struct Server(Child);

impl Drop for Server {
    /// On SIGTERM distccd also ends its workers.
    fn drop(&mut self) {
        // SAFETY: a signal to our own child, which has not been waited for.
        unsafe { libc::kill(self.0.id() as libc::pid_t, libc::SIGTERM) };
        _ = self.0.wait();
    }
}

#[test]
#[ignore = "needs distcc"]
fn distcc_compiles_every_unit_on_a_server() {
    use std::os::unix::process::CommandExt;

    let project = large_project();
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let mut distccd = project.process("distccd");
    distccd.args(["--daemon", "--no-detach", "--log-stderr", "--log-level=info", "--jobs=2"]);
    distccd.args(["--listen=127.0.0.1", "--allow=127.0.0.1", &format!("--port={}", address.port())]);
    distccd.stderr(std::fs::File::create(project.path("server.log")).unwrap()).process_group(0);
    let server = Server(distccd.spawn().unwrap());
    let is_up = |_| TcpStream::connect(address).inspect_err(|_| thread::sleep(Duration::from_millis(100))).is_ok();
    assert!((0..100).any(is_up), "{}", project.read("server.log"));

    let mut run = project.yo("run -g main.yo -j2");
    run.env("CC", "distcc gcc").env("DISTCC_HOSTS", address.to_string()).env("DISTCC_DIR", project.path(""));
    run.env("DISTCC_FALLBACK", "0").prints(PRINTED);
    drop(server);
    let log = project.read("server.log");
    assert!(log.matches("COMPILE_OK").count() >= MODULES / 2, "{log}");
}
