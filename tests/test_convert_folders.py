"""`convert` on folders, and on the wrong kind of file."""

import shutil

from support import DECKS, GOLDEN, command, succeeds


def names_in(folder):
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def test_a_folder_of_decks_converts_with_a_summary(tmp_path):
    decks = shutil.copytree(DECKS / "rain-snow", tmp_path / "decks" / "rain-snow").parent
    shutil.copy(DECKS / "segments" / "old.txt", decks / "basin.1")
    shutil.copy(DECKS / "segments" / "new.txt", decks / "basin.2")
    shutil.copy(GOLDEN / "rsnwelev" / "zero-lapse" / "deck.txt", decks / "faulty.txt")
    (decks / "notes.md").write_text("These decks use RSNWELEV.\n")
    for _ in range(2):  # the second time, the output folder is not taken for input
        done = command("convert", decks, "--to", "toml", "-o", decks / "out")
        assert done.status == 1
        assert "3 of 4 converted, 1 failed" in done.out
        assert f"FAILED     {decks / 'faulty.txt'}" in done.out
        assert names_in(decks / "out") == ["basin.1.toml", "basin.2.toml", "rain-snow/deck.toml"]


def test_a_folder_of_series_keeps_the_endings(tmp_path):
    succeeds("convert", DECKS / "rain-snow", "--to", "csv", "-o", tmp_path)
    assert names_in(tmp_path) == ["input/CEDAR.ZELV06.csv", "input/CEDARL.MAT06.csv"]


def test_a_folder_without_decks_is_an_error(tmp_path):
    done = command("convert", DECKS / "rain-snow" / "input", "--to", "toml", "-o", tmp_path)
    assert (done.status, "no decks" in done.err) == (1, True)


def test_the_wrong_kind_of_file_names_its_targets(tmp_path):
    deck, series = DECKS / "rain-snow" / "deck.txt", DECKS / "rain-snow" / "input" / "CEDARL.MAT06"
    assert "It converts to toml" in command("convert", deck, "--to", "csv", "-o", tmp_path / "x").err
    assert "It converts to csv" in command("convert", series, "--to", "toml", "-o", tmp_path / "x").err
    assert command("convert", deck, "--to", "toml", "--units", "IN", "-o", tmp_path / "x").status == 2
    assert names_in(tmp_path) == []
