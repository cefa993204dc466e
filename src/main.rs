fn main() -> std::process::ExitCode {
    facs_player::run()
}
