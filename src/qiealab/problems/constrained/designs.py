"""Sixteen variants of seven engineering designs. Papers give the variants one name; these names are ours.

docs/designs.md gives their sources, and the support for each optimum.
"""

from functools import partial

from qiealab.problems.constrained import design_formulas as formulas
from qiealab.problems.constrained.family import family

PROBLEMS = {
    "pressure_vessel": family(
        title="Pressure vessel",
        formula=formulas.pressure_vessel,
        box=[(0.0625, 6.1875), (0.0625, 6.1875), (10, 200), (10, 200)],
        steps=(0.0625, 0.0625, 0, 0),
        optimum=6059.714335048483,
        at=(0.8125, 0.4375, 42.098445595854876, 176.63659584244175),
    ),
    "pressure_vessel_continuous": family(
        title="Vessel, continuous",
        formula=formulas.pressure_vessel,
        box=[(0, 99), (0, 99), (10, 200), (10, 200)],
        optimum=5885.332773616514,
        at=(0.7781686413751131, 0.3846491626279056, 40.31961872409912, 199.9999999999964),
    ),
    "pressure_vessel_240": family(
        title="Vessel, L to 240",
        formula=formulas.pressure_vessel,
        box=[(0.0625, 6.1875), (0.0625, 6.1875), (10, 200), (10, 240)],
        steps=(0.0625, 0.0625, 0, 0),
        optimum=5850.383060329213,
        at=(0.75, 0.375, 38.860103626942966, 221.365471356011),
    ),
    "pressure_vessel_continuous_240": family(
        title="Vessel, continuous, L to 240",
        formula=formulas.pressure_vessel,
        box=[(0, 99), (0, 99), (10, 200), (10, 240)],
        optimum=5804.376216756318,
        at=(0.7275909293536232, 0.35964857336961475, 37.69901188360742, 239.99999999999605),
    ),
    "spring": family(
        title="Spring",
        formula=formulas.spring,
        box=[(0.05, 2), (0.25, 1.3), (2, 15)],
        optimum=0.012665232788344714,
        at=(0.05168906112908875, 0.3567177409137491, 11.288965686308117),
    ),
    "welded_beam": family(
        title="Welded beam",
        formula=formulas.welded_beam,
        box=[(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)],
        optimum=1.724852308615862,
        at=(0.20572963978514203, 3.470488665651875, 9.036623910360435, 0.20572963978821762),
    ),
    "welded_beam_j4": family(
        title="Welded beam, J/4",
        formula=partial(formulas.welded_beam, j4=True),
        box=[(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)],
        optimum=1.6952471649047753,
        at=(0.20572963978509753, 3.2531200407618024, 9.036623910358017, 0.20572963978607936),
    ),
    "welded_beam_cec2020": family(
        title="Welded beam, CEC-2020",
        formula=partial(formulas.welded_beam, j4=True, buckling_modulus=30e6 / 30**0.5),
        box=[(0.125, 2), (0.1, 10), (0.1, 10), (0.1, 2)],
        optimum=1.6702177262809843,
        at=(0.19883230722332962, 3.337365298665669, 9.192024322481128, 0.1988323072243296),
    ),
    "welded_beam_ragsdell": family(
        title="Welded beam, Ragsdell",
        formula=partial(formulas.welded_beam, moment_factor=1, buckling_modulus=(30e6 * 12e6) ** 0.5 / 6),
        box=[(0.1, 2), (0.1, 10), (0.1, 10), (0.1, 2)],
        optimum=2.3809565803398276,
        at=(0.2443689758020942, 6.217519715184975, 8.291471390462917, 0.24436897580421293),
    ),
    "speed_reducer": family(
        title="Speed reducer",
        formula=formulas.speed_reducer,
        box=[(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)],
        steps=(0, 0, 1, 0, 0, 0, 0),
        optimum=2994.471066149812,
        at=(3.5000000000034994, 0.7, 17, 7.3, 7.7153199114878985, 3.350214666097564, 5.286654464981987),
    ),
    "speed_reducer_78": family(
        title="Speed reducer, x5 from 7.8",
        formula=formulas.speed_reducer,
        box=[(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.8, 8.3), (2.9, 3.9), (5, 5.5)],
        steps=(0, 0, 1, 0, 0, 0, 0),
        optimum=2996.3481649713067,
        at=(3.5000000000034985, 0.7, 17, 7.3, 7.8, 3.350214666097556, 5.286683229759678),
    ),
    "speed_reducer_cec2020": family(
        title="Speed reducer, CEC-2020",
        formula=partial(formulas.speed_reducer, shaft_weight=7.477, torque_term=16.91e6),
        box=[(2.6, 3.6), (0.7, 0.8), (17, 28), (7.3, 8.3), (7.3, 8.3), (2.9, 3.9), (5, 5.5)],
        optimum=2994.424465759721,
        at=(
            *(3.5000000000034994, 0.7, 17, 7.300000000000001, 7.715319911487903, 3.3505409491069784),
            *(5.2866544649819875,),
        ),
    ),
    "three_bar_truss": family(
        title="Three-bar truss",
        formula=formulas.three_bar_truss,
        box=[(0, 1)] * 2,
        optimum=263.89584337653514,
        at=(0.7886751345910915, 0.4082482904750555),
    ),
    "gear_train": family(
        title="Gear train",
        formula=formulas.gear_train,
        box=[(12, 60)] * 4,
        steps=(1, 1, 1, 1),
        optimum=2.7008571488865134e-12,
        at=(49, 19, 16, 43),
    ),
    "cantilever": family(
        title="Cantilever",
        formula=formulas.cantilever,
        box=[(0.01, 100)] * 5,
        optimum=1.3399563605994136,
        at=(6.016015844427493, 5.3091738095897645, 4.494329577476201, 3.501474971722341, 2.1526654217748034),
    ),
    "cantilever_27": family(
        title="Cantilever, 27 for 37",
        formula=partial(formulas.cantilever, density=0.06224, second_term=27),
        box=[(0.01, 100)] * 5,
        optimum=1.3032514266510122,
        at=(5.978222984005553, 4.876189714838143, 4.466096011878729, 3.4794786505893582, 2.1391422442636108),
    ),
}
