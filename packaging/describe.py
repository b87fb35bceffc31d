"""Writes the manual page and the shell completions from the program's own help.

    describe.py NASCOM FOLDER
"""
import re
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Option:
    letter: str
    name: str
    argument: str
    summary: str

    @property
    def spellings(self) -> list[str]:
        return [f"-{self.letter}"] * bool(self.letter) + [f"--{self.name}"]

    @property
    def takes_path(self) -> bool:
        return self.argument in ("FILE", "DEVICE")

    @property
    def choices(self) -> str:
        return self.argument.replace("|", " ") if "|" in self.argument else ""


@dataclass
class Command:
    name: str  # empty for the machine itself
    usage: str
    summary: str
    example: str
    options: list[Option]


def printed(nascom: str, *arguments: str, typed: str = "") -> str:
    return subprocess.run([nascom, *arguments], input=typed, capture_output=True, text=True,
                          check=True).stdout


def read_command(nascom: str, name: str) -> Command:
    text = printed(nascom, *name.split(), "--help")
    usage, summary, *_, example = text.splitlines()
    options = re.findall(r"^  (?:-(\w), |    )--([\w-]+)(?: (\S+))?\s\s+(.*)", text, re.M)
    return Command(name, usage.removeprefix("Usage: "), summary.rstrip("."), example.strip(),
                   [Option(*option) for option in options])


def read_commands(nascom: str) -> list[Command]:
    listed = printed(nascom, "--help").split("\n\n")[1]
    return [read_command(nascom, name) for name in ["", *re.findall(r"^  (\w+)", listed, re.M)]]


def read_script_commands(nascom: str) -> list[tuple[str, str]]:
    """Each command's form, such as `peek ADDR LEN`, and its summary."""
    return re.findall(r"^  (\w+(?: \S+)*)  +(.*)", printed(nascom, "script", "-", typed="help"),
                      re.M)


def roff(text: str) -> str:
    for plain, escaped in (("\\", "\\e"), ("-", "\\-"), ("'", "\\(aq"), ("`", "\\(ga")):
        text = text.replace(plain, escaped)
    return "\\&" + text if text.startswith(".") else text


def roff_item(term: str, meaning: str) -> str:
    return f".TP\n\\fB{roff(term)}\\fR\n{roff(meaning)}."


def roff_options(options: list[Option]) -> list[str]:
    return [roff_item(f"{', '.join(option.spellings)} {option.argument}".strip(), option.summary)
            for option in options]


def manual_page(nascom: str, commands: list[Command]) -> str:
    common = [option for option in commands[0].options
              if all(option in command.options for command in commands)]
    sections = []
    for command in commands:
        sections += [f".SS {roff(command.usage)}", roff(command.summary) + ".",
                     *roff_options([option for option in command.options if option not in common]),
                     ".PP\nExample:\n.RS\n.EX", roff(command.example), ".EE\n.RE"]
    script = [roff_item(*command) for command in read_script_commands(nascom)]
    return Path(__file__).with_name("nascom.1.in").read_text().format(
        version=printed(nascom, "--version").strip(),
        synopsis="\n.br\n".join(roff(command.usage) for command in commands),
        commands="\n".join(sections), options="\n".join(roff_options(common)),
        script="\n".join(script))


def bash_completion(commands: list[Command]) -> str:
    names = [command.name for command in commands[1:]]
    lines = ["_nascom() {", "    local word command= words current=$2", "    COMPREPLY=()",
             "    case $3 in"]
    for option in dict.fromkeys(option for command in commands for option in command.options):
        if option.takes_path:
            lines.append(f"    {'|'.join(option.spellings)}) return ;;")
        elif option.argument:
            lines.append(f"    {'|'.join(option.spellings)}) compopt +o default 2>/dev/null; "
                         f"COMPREPLY=($(compgen -W '{option.choices}' -- \"$current\")); return ;;")
    lines += ["    esac", '    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do',
              f"        case $word in {'|'.join(names)}) command=$word; break ;; esac", "    done",
              "    case $command in"]
    for command in commands:
        words = " ".join(f"--{option.name}" for option in command.options)
        lines.append(f"    '{command.name}') words='{words}' ;;")
    lines += ["    esac", "    if [[ $current == -* ]]; then",
              '        COMPREPLY=($(compgen -W "$words" -- "$current"))',
              "    elif [[ -z $command ]]; then",
              f"        mapfile -t COMPREPLY < <(compgen -f -W '{' '.join(names)}' -- "
              '"$current")', "    fi", "}", "complete -o default -o filenames -F _nascom nascom"]
    return "\n".join(lines) + "\n"


def zsh_argument(option: Option, spelling: str) -> str:
    summary = re.sub(r"([][:\\])", r"\\\1", option.summary)
    action = "_files" if option.takes_path else f"({option.choices})" if option.choices else " "
    return shlex.quote(f"{spelling}[{summary}]" + f":value:{action}" * bool(option.argument))


def zsh_completion(commands: list[Command]) -> str:
    names = [command.name for command in commands[1:]]
    lines = ["#compdef nascom", f"case ${{${{words[2,CURRENT-1]}}[(r)({'|'.join(names)})]}} in"]
    for command in commands:
        arguments = [zsh_argument(option, spelling)
                     for option in command.options for spelling in option.spellings]
        if not command.name:
            arguments.append(f"'1:subcommand or file:{{compadd {' '.join(names)}; _files}}'")
        lines.append(" \\\n    ".join([f"'{command.name}') _arguments", *arguments,
                                       "'*:file:_files' ;;"]))
    return "\n".join(lines) + "\nesac\n"


def fish_completion(commands: list[Command]) -> str:
    names = " ".join(command.name for command in commands[1:])
    no_subcommand = f"complete -c nascom -n 'not __fish_seen_subcommand_from {names}'"
    lines = []
    for command in commands:
        start = no_subcommand
        if command.name:
            lines.append(f"{no_subcommand} -a {command.name} -d {shlex.quote(command.summary)}")
            start = f"complete -c nascom -n '__fish_seen_subcommand_from {command.name}'"
        for option in command.options:
            letter = f" -s {option.letter}" * bool(option.letter)
            value = " -r" if option.takes_path else f" -x -a '{option.choices}'"
            lines.append(f"{start}{letter} -l {option.name}{value * bool(option.argument)} "
                         f"-d {shlex.quote(option.summary)}")
    return "\n".join(lines) + "\n"


def main(nascom: str, folder: str) -> None:
    commands = read_commands(nascom)
    for name, text in (("nascom.1", manual_page(nascom, commands)),
                       ("nascom.bash", bash_completion(commands)),
                       ("nascom.zsh", zsh_completion(commands)),
                       ("nascom.fish", fish_completion(commands))):
        Path(folder, name).write_text(text)


if __name__ == "__main__":
    main(*sys.argv[1:])
