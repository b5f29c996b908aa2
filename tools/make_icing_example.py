"""Write the icing command's example: a day of invented model columns, in which a warm front passes."""

from pathlib import Path

import numpy as np

TARGET = Path(__file__).parents[1] / "decks" / "soundings" / "input" / "model-levels.csv"
HEIGHTS_M = np.array([10, 100, *range(250, 4001, 250), *range(4500, 9501, 500)], float)
HEADER = (
    "time,height_m,pressure_hpa,temperature_c,rh_pct,omega_pa_s,"
    "cloud_water_g_kg,rain_g_kg,cloud_ice_g_kg,snow_g_kg,graupel_g_kg"
)


def rows() -> list[str]:
    lines, height = [HEADER], HEIGHTS_M
    for hour in range(0, 25, 2):
        front = np.exp(-(((hour - 12) / 6) ** 2))
        base, top = max(250, 2750 - 250 * hour), 1500 + 3500 * front + 2000 * max(0, 1 - hour / 12)
        temperature = -4 + hour / 5 - 0.0055 * height + 11 * front * np.exp(-(((height - 1100) / 500) ** 2))
        cloudy = (height >= base) & (height <= top)
        core = cloudy * np.sin(np.pi * np.clip((height - base) / (top - base + 500), 0, 1))
        falling = 0.15 * front * (front > 0.3) * np.clip(1 - height / top, 0, 1)
        melted = height <= height[temperature > 0].max(initial=0)
        columns = (
            980 * np.exp(-height / 7600),
            temperature,
            np.where(cloudy, 97, np.where(height < base, 68, 35)),
            0.02 - (0.15 + 0.6 * front) * core,
            (0.1 + 0.3 * front) * core,
            falling * melted,
            0.02 * core * (temperature < -15),
            falling * ~melted,
            0 * height,
        )
        time = np.datetime64("1995-01-10T00:00") + np.timedelta64(hour, "h")
        for level in zip(height, *columns, strict=True):
            lines.append(f"{time}," + ",".join(f"{round(float(value), 3):.4g}" for value in level))
    return lines


if __name__ == "__main__":
    TARGET.write_text("\n".join(rows()) + "\n")
