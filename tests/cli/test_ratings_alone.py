"""Commands that meet a file of ratings alone, or a deck that lacks one."""

import shutil

from support import DECKS, command, succeeds

RATINGS, _, SEGMENT = (DECKS / "forecast" / "segment.txt").read_text().partition("END\n")


def test_ratings_alone_do_not_run_and_do_not_fail_a_batch(tmp_path):
    folder = shutil.copytree(DECKS / "rain-snow", tmp_path / "decks")
    (folder / "ratings.txt").write_text(RATINGS + "END\n")
    assert "only ratings" in command("run", folder / "ratings.txt", "--out", tmp_path / "one").err
    assert "1 deck:" in succeeds("batch", folder, "--out", tmp_path / "all", "--jobs", 1).err


def test_a_deck_without_its_rating_is_not_counted_as_able_to_run(tmp_path):
    (tmp_path / "segment.txt").write_text(SEGMENT)
    done = succeeds("check", tmp_path, "--cards-only")
    assert "no: needs the rating OTTER" in done.out and "0 of 1 decks can run" in done.out
