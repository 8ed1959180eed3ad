/*
 * rotcheck golden vectors
 * schema: 1
 * operation: quat_to_euler
 * from: quat:wxyz
 * to: euler:zyx,intrinsic
 * float: float64
 * seed: 0
 * count: 24
 * digits: 25
 * sha256: 3ea145d1bbc79844b6a1f2275b1e43be62fed17132bcf66c92e41850e832a245
 * input: w, x, y, z: Hamilton quaternion w, x, y, z; active
 * expected: a0, a1, a2: Euler angles Rz(a0)Ry(a1)Rx(a2) (intrinsic z-y-x = extrinsic x-y-z with the angles reversed); radians; active
 * ranges: outer angles in (-pi, pi], the middle one in [-pi/2, pi/2]; at gimbal lock the outer angle that is listed last is 0
 * meaning: inputs are exact binary numbers; a quaternion or an axis means its normalisation, and a matrix its nearest rotation
 * rounding: the exact result, rounded once to the nearest float64
 * unique: false where other numbers in the same ranges are as right
 * compare_components: each number is within tolerance, given the canonical ranges
 * compare_up_to_sign: each number of q, or of -q, is within tolerance
 * compare_rotation: numbers cannot be compared; the rotations are within tolerance radians
 * compare_either_arc: as rotation, but the point on the other arc is right too
 * compare_landing: any turn that takes u to within tolerance radians of v is right
 */
#ifndef GOLDEN_3EA145D1_H
#define GOLDEN_3EA145D1_H

#define GOLDEN_COUNT 24
#define GOLDEN_INPUT_SIZE 4
#define GOLDEN_OUTPUT_SIZE 3

typedef double golden_real;

typedef enum { GOLDEN_COMPONENTS, GOLDEN_UP_TO_SIGN, GOLDEN_ROTATION, GOLDEN_EITHER_ARC, GOLDEN_LANDING } golden_compare;

typedef struct {
    const char *id;
    const char *region;
    golden_real input[GOLDEN_INPUT_SIZE];
    golden_real expected[GOLDEN_OUTPUT_SIZE];
    int unique;
    golden_compare compare;
    double tolerance;
    const char *digits[GOLDEN_OUTPUT_SIZE];
} golden_vector;

static const golden_vector golden_vectors[GOLDEN_COUNT] = {
    {"case/lock-yzx-minus-90-matrix", "case", {0x1.3988e1409212ep-1, 0x1.6a09e667f3bcdp-2, -0x1.6a09e667f3bcdp-2, -0x1.3988e1409212ep-1}, {-0x1.921fb54442d18p+0, 0x0p+0, 0x1.0c152382d7366p+0}, 1, GOLDEN_COMPONENTS, 2e-13, {"-1.570796326794896619231322", "0", "1.047197551196597882026226"}},
    {"gimbal_lock/s0/0", "gimbal_lock", {-0x1.43d136248490fp-2, 0x1.43d136248490fp-1, -0x1.43d136248490fp-2, -0x1.43d136248490fp-1}, {0x1.1b6e192ebbe44p+1, 0x1.921fb54442d18p+0, 0x0p+0}, 0, GOLDEN_ROTATION, 1e-13, {"2.214297435588181006034131", "1.570796326794896619231322", "0"}},
    {"near_gimbal_lock/s0/0", "near_gimbal_lock", {0x1.6a09e6831da8dp-1, -0x1.b29ec0fbe4534p-30, 0x1.6a09e64cc9d0cp-1, -0x1.b29ec0fbe4534p-30}, {-0x1.dac670cade316p-2, 0x1.921fb5194fb3dp+0, -0x1.dac670cade316p-2}, 1, GOLDEN_ROTATION, 1e-13, {"-0.4636476157971157786601642", "1.570796316794896755157512", "-0.4636476157971157786601642"}},
    {"half_turn/s0/0", "half_turn", {-0x0p+0, -0x1.ba12e3963cea3p-2, 0x1.35037dbb819fep-1, -0x1.57374fbb4cefdp-1}, {-0x1.3963b4d2a0624p+1, -0x1.3c07b9a9953bfp-1, -0x1.b2000ab379d73p+0}, 1, GOLDEN_COMPONENTS, 5e-13, {"-2.448355295987100786293398", "-0.6172464389334136602342544", "-1.695313137833946386780937"}},
    {"near_half_turn/s0/0", "near_half_turn", {-0x1.292c6678febd5p-36, 0x1.3ec3ab50516a7p-1, 0x1.4d8beacd90062p-1, 0x1.bbfb6294dde34p-2}, {0x1.d752d149c39e1p+0, -0x1.23fd3d31ce952p-1, 0x1.33f38f0fc13ap+1}, 1, GOLDEN_COMPONENTS, 2e-13, {"1.841107445248433169235101", "-0.5702914355563655567451715", "2.405870325749177201510668"}},
    {"identity/s0/0", "identity", {-0x1p+0, -0x0p+0, -0x0p+0, -0x0p+0}, {0x0p+0, 0x0p+0, 0x0p+0}, 1, GOLDEN_COMPONENTS, 2e-13, {"0", "0", "0"}},
    {"near_identity/s0/0", "near_identity", {-0x1.fffffff0d8959p-1, -0x1.60563fa919b8ep-15, 0x1.2ba808ba00c54p-65, 0x1.60563fa919b8ep-15}, {-0x1.60563fa59fd6bp-14, 0x1.e4ed4c1fb6b97p-29, 0x1.60563fa59fd6bp-14}, 1, GOLDEN_COMPONENTS, 2e-13, {"-0.00008400366513149563509519112", "3.528307881848425241266075e-9", "0.00008400366513149563509519112"}},
    {"special_axis/s0/0", "special_axis", {0x1.ef86b6034e59fp-1, 0x0p+0, 0x1.70f3388818394p-5, -0x1.fb01e90ff84d9p-3}, {-0x1.00ef030c635d8p-1, 0x1.6588676740812p-4, -0x1.6ec783a8490e2p-6}, 1, GOLDEN_COMPONENTS, 2e-13, {"-0.5018235161421058103399829", "0.08728828803944590428522494", "-0.02238643510021710144049987"}},
    {"cube/s0/0", "cube", {-0x1p-1, -0x1p-1, 0x1p-1, 0x1p-1}, {-0x1.921fb54442d18p+0, 0x0p+0, 0x1.921fb54442d18p+0}, 1, GOLDEN_COMPONENTS, 2e-13, {"-1.570796326794896619231322", "0", "1.570796326794896619231322"}},
    {"negated/s0/0", "negated", {-0x1.50fcc4a870a5cp-2, -0x1.ef8d4b358d2f1p-2, 0x1.8af5d359631dp-1, 0x1.ffbd5c91708e7p-3}, {-0x1.e757aca3b72efp+0, -0x1.1392abcf4b126p-2, 0x1.295208bad47fcp+1}, 1, GOLDEN_COMPONENTS, 2e-13, {"-1.903681554765338091712391", "-0.2691141934654005311537111", "2.322815982080099432370522"}},
    {"branch_boundary/s0/0", "branch_boundary", {0x1.2b007875bae5bp-1, -0x1.b4932e133b646p-2, 0x1.79d6864e0c509p-2, 0x1.2b007875bae5bp-1}, {0x1.7280cdbedec17p+0, 0x1.310549ec438f2p+0, -0x1.7499fa6df401cp-3}, 1, GOLDEN_COMPONENTS, 1e-12, {"1.447277888392596246511641", "1.191486950093857610924413", "-0.1819343151860274395777608"}},
    {"round_numbers/s0/0", "round_numbers", {0x1.999999999999ap-1, 0x1.999999999999ap-2, -0x1.999999999999ap-2, -0x1.999999999999ap-3}, {-0x1.a2a25f172cfe4p-1, -0x1.0055d080bb634p-1, 0x1.25df8d9c88ea9p+0}, 1, GOLDEN_COMPONENTS, 2e-13, {"-0.8176450458327022297065823", "-0.5006547124045881621090572", "1.147942400661955906264839"}},
    {"round_angle/s0/0", "round_angle", {0x1.0ed558c395a45p-1, -0x1.6728cb789e303p-3, 0x1.9386be7a5c6d3p-1, 0x1.0b903f2ad70d6p-2}, {-0x1.921fb443ee8ap+1, 0x1.2ea628fbb2e3cp+0, 0x1.402bcb6f80f58p+1}, 1, GOLDEN_COMPONENTS, 1e-12, {"-3.141592534227200220301082", "1.182222901773356836884442", "2.50133650726813181015951"}},
    {"uniform/s0/0", "uniform", {0x1.5efe10c80147p-1, -0x1.c1333ef79ce9ap-4, 0x1.59ea7fd3d3e32p-1, -0x1.fc22a1c9485c2p-3}, {-0x1.a4faf68b71addp+0, 0x1.0f1e69de3a161p+0, -0x1.7115162edb6d4p+0}, 1, GOLDEN_COMPONENTS, 5e-13, {"-1.644454392475089522624033", "1.059057823900808485199339", "-1.441728006782274670208768"}},
    {"case/full-turn-rotvec-to-matrix", "case", {0x1p+0, 0x0p+0, 0x0p+0, 0x0p+0}, {0x0p+0, 0x0p+0, 0x0p+0}, 1, GOLDEN_COMPONENTS, 2e-13, {"0", "0", "0"}},
    {"case/half-turn-6-m2-3-quat", "case", {0x0p+0, 0x1.b6db6db6db6dbp-1, -0x1.2492492492492p-2, 0x1.b6db6db6db6dbp-2}, {-0x1.9d040da6c2106p-1, -0x1.a6829f9c17f1ap-1, -0x1.62d961fdc038fp+1}, 1, GOLDEN_COMPONENTS, 5e-13, {"-0.8066715494215095132877848", "-0.8252153280300007818828474", "-2.772258995916167649259206"}},
    {"case/defect-matrix-to-axis-angle-tiny", "case", {0x1p+0, 0x1.45f710bceb3e7p-27, 0x0p+0, 0x1.b29ec0fbe4534p-29}, {0x1.b29ec0fbe4533p-28, -0x1.14b37f4b51f71p-54, 0x1.45f710bceb3e7p-26}, 1, GOLDEN_COMPONENTS, 2e-13, {"6.324555320336758453711898e-9", "-6.000000000000000121010578e-17", "1.897366596101027637306454e-8"}},
    {"near_gimbal_lock/s0/1", "near_gimbal_lock", {-0x1.5a56bd7aae59ap-1, 0x1.faf998aeb911fp-3, 0x1.4ff57152038afp-1, 0x1.cca0d5cffbcc9p-3}, {0x1.ff8c9492698dap-2, -0x1.871f82470e18dp+0, -0x1.2e54fea7ca057p+0}, 1, GOLDEN_COMPONENTS, 5e-12, {"0.4995597090113627061384155", "-1.527824537608555063211978", "-1.180984416927477611925574"}},
    {"case/tie-wxy", "case", {0x1.2492492492492p-1, -0x1.2492492492492p-1, 0x1.2492492492492p-1, 0x1.2492492492492p-3}, {-0x1.031f57e54adbep+0, 0x1.e8f8a993df7b4p-1, -0x1.109009519d639p+1}, 1, GOLDEN_COMPONENTS, 5e-13, {"-1.012197011451334183259813", "0.9550221436509134728170511", "-2.12939564213845905520283"}},
    {"uniform/s0/1", "uniform", {0x1.8e2b267053c7dp-3, -0x1.1199236b674dcp-1, -0x1.712d1942f64d2p-1, -0x1.9567bc3c49bf7p-2}, {0x1.0ba7c9a1421c6p+1, -0x1.8f82b9e601d5fp-1, 0x1.4d79f2b5c5e58p+1}, 1, GOLDEN_COMPONENTS, 5e-13, {"2.091057971705796866534007", "-0.7802942364950630535534165", "2.605284060245860856781509"}},
    {"case/half-turn-2-m3-m6-quat", "case", {0x0p+0, 0x1.2492492492492p-2, -0x1.b6db6db6db6dbp-2, -0x1.b6db6db6db6dbp-1}, {-0x1.6dada93b7213ep+1, 0x1.0611f1c717198p-1, 0x1.0094e220c872dp+0}, 1, GOLDEN_COMPONENTS, 2e-13, {"-2.856862215067081072055754", "0.5118556552438801832423975", "1.002271779063856607198729"}},
    {"case/tie-wyz", "case", {0x1.2492492492492p-1, 0x1.2492492492492p-3, -0x1.2492492492492p-1, 0x1.2492492492492p-1}, {0x1.109009519d639p+1, -0x1.e8f8a993df7b4p-1, -0x1.031f57e54adbep+0}, 1, GOLDEN_COMPONENTS, 5e-13, {"2.12939564213845905520283", "-0.9550221436509134728170511", "-1.012197011451334183259813"}},
    {"case/lock-yzx-minus-90-quat", "case", {0x1.6a09e667f3bcdp-2, 0x1.3988e1409212ep-1, 0x1.3988e1409212ep-1, -0x1.6a09e667f3bcdp-2}, {0x1.921fb54442d18p+0, 0x1.0c152382d7366p+0, 0x1.921fb54442d18p+1}, 1, GOLDEN_ROTATION, 1e-13, {"1.570796326794896619231322", "1.047197551196597882026226", "3.141592653589793238462643"}},
    {"near_gimbal_lock/s0/2", "near_gimbal_lock", {0x1.56b0e1d8092ccp-1, -0x1.d313168f28817p-3, 0x1.56b0e1d7cff3ep-1, 0x1.d313169005c8cp-3}, {0x1.18ce39292c0b3p+0, 0x1.921fb5440a8a2p+0, 0x1.c2a7a8ce1115ap-2}, 1, GOLDEN_ROTATION, 1e-13, {"1.096896717597741029032589", "1.570796326743711217339211", "0.4400926948331026464058026"}},
};

#endif
