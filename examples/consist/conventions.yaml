# What the codes in a consist mean on your railway. These are the defaults; a live yard takes the same `conventions`.
#
#   hirka consist read conventions.yaml --message asoup-904.txt
#
# Every train, station and company in this folder is illustrative.
conventions:
  humped_from_tail: false                       # true if the train's last car reaches the crest first

  taf_no_hump_restrictions: [7, 14, 15, 16, 18] # 14 is in older schemas only, and they do not explain it
  taf_care_restrictions: [9, 70, 71]

  # The rest have not been checked against an official source. Write [0] for none.
  taf_no_hump_labels: [15]
  taf_care_labels: [13]
  asoup_dangerous_covers: [3, 4, 5, 6, 7, 8, 9] # field 9 of a car
  asoup_no_hump_marks: [9]                      # field 10
  asoup_care_marks: [7]
  asoup_tail_direction: 2                       # the header's mark for a list that starts at the tail
  asoup_length_unit_m: 14
  asoup_usual_tare_t: 23                        # for a car whose tare is 000
