"""Score the recomputed rate and the form from the spectrum against the instrument's own, as in docs/parsivel.md.

python tools/parsivel_scores.py FOLDER [--pattern 'reencoded_*']
"""

from argparse import ArgumentParser
from pathlib import Path

import numpy as np

from nwsrfs_ops.precip import Form, form_of_code, rain_rate, read_parsivel, reflectivity, spectrum_form

LIQUID = (Form.DRIZZLE, Form.DRIZZLE_WITH_RAIN, Form.RAIN)


def phase(forms):
    return np.select([forms == Form.NONE, np.isin(forms, LIQUID), forms == Form.SLEET], [0, 1, 2], 3)


def percent(matches):
    return f"{100 * matches.mean():.1f}%" if matches.size else "-"


def score(path):
    records = read_parsivel(path)
    labels = np.where(records.has_spectrum, form_of_code(records.fields["code_4680"]), np.nan)
    intensity = records.fields["intensity_mm_h"]
    liquid = np.isin(labels, LIQUID) & (intensity >= 0.1)
    print(path.name)
    if liquid.any():
        ratio = rain_rate(records.spectra, records.interval_s)[liquid] / intensity[liquid]
        decibels = (reflectivity(records.spectra, records.interval_s) - records.fields["reflectivity_dbz"])[liquid]
        print(
            f"  {liquid.sum()} liquid records: median rate ratio {np.median(ratio):.3f},"
            f" within 5% {percent(abs(ratio - 1) <= 0.05)}, within 10% {percent(abs(ratio - 1) <= 0.1)},"
            f" Z within 1 dB {percent(abs(decibels) <= 1)}"
        )
    ours = spectrum_form(records.spectra)
    unfitted = records.times.astype("datetime64[m]").astype(int) % 60 >= 30
    for title, chosen in (("all", np.ones_like(unfitted)), ("minutes 30-59", unfitted)):
        wet = chosen & (labels > Form.NONE)
        print(
            f"  {title}: {wet.sum()} wet records, type {percent((ours == labels)[wet])},"
            f" phase {percent((phase(ours) == phase(labels))[wet])}"
        )
        for form in Form:
            if (members := chosen & (labels == form)).any():
                print(f"    {form.label}: {(ours[members] == form).sum()}/{members.sum()}")


def main():
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="a folder of Parsivel files with spectra and fields 01, 03 and 07")
    parser.add_argument("--pattern", default="reencoded_*", help="the files to score (default: %(default)s)")
    options = parser.parse_args()
    paths = sorted(options.folder.glob(options.pattern))
    if not paths:
        parser.error(f"{options.folder} has no file named {options.pattern}")
    for path in paths:
        score(path)


if __name__ == "__main__":
    main()
