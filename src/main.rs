//! The `menu-planner` program.

fn main() -> std::process::ExitCode {
    menu_planner::main()
}
