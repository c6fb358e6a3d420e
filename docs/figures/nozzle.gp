# Draws nozzle.svg from the data of a report. From the repository's root:
#
#   build/nanoflow scan configs/nozzle.xml --vary "speed=100,50,20 m/s"
#   build/nanoflow report results/nozzle-scan
#   cd results/nozzle-scan/report-figures && gnuplot ../../../docs/figures/nozzle.gp
name = 'nozzle'
width = 1000
height = 580
load 'style.gp'
channel = system('ls channel*.dat')
speeds = '100 50 20'

set multiplot
set xrange [0:18.075]
set object rectangle from 1.8075, graph 0 to 3.615, graph 1 behind \
    fillcolor rgb control_colour fillstyle solid noborder

set margins screen 0.075, screen 0.985, screen 0.535, screen 0.935
set yrange [-2.3:2.3]
set ytics 1
set xtics 2
set ylabel 'y (nm)'
unset grid
set label 1 'bin 2, held at 300 K and 100 m/s' at 1.8075, graph 1.06 font ',13' textcolor rgb ink
plot channel index 0 with lines linecolor rgb faint notitle, \
     channel index 2 with points pointtype 7 pointsize 0.8 linecolor rgb '#50' . colour(0)[2:] notitle, \
     channel index 3:4 with points pointtype 7 pointsize 0.9 linecolor rgb wall_colour notitle
unset label 1

set grid ytics
set autoscale y
set xtics 4
set xlabel 'x (nm)'
files = 'density velocity temperature'
array labels[3] = ['density (kg/m³)', 'velocity (m/s)', 'temperature (K)']
array steps[3] = [100, 40, 20]
do for [panel = 1:3] {
    left = 0.075 + (panel - 1) * 0.33
    set margins screen left, screen left + 0.25, screen 0.095, screen 0.45
    set ylabel labels[panel]
    set ytics steps[panel]
    set key at graph 0.9, graph 1.02 right top
    data = word(files, panel) . '-along-x.dat'
    plot for [i = 0:2] data index i using 1:($2 - $3):($2 + $3) with filledcurves \
             fillstyle transparent solid band_opacity noborder linecolor rgb colour(i) notitle, \
         for [i = 0:2] data index i with linespoints linewidth line_width pointtype marker(i) \
             pointsize marker_size linecolor rgb colour(i) \
             title panel == 2 ? word(speeds, i + 1) . ' m/s' : ''
}
unset multiplot
