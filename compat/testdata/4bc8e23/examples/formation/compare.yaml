# Every method on both devices, for the 16-car train of Skovron, Radzhapova and Moskvitina.
#   hirka formation compare formation/compare.yaml
groups: [8, 1, 14, 12, 5, 2, 10, 7, 15, 6, 3, 13, 0, 11, 9, 4]
tracks: 3
