<?xml version="1.0" encoding="UTF-8"?>
<!-- A mass strikes a uniform rod, solved exactly.
     The rod of Elkaranshawy and Bajaba (2012).
     Results, scaled: separation_time, max_force, striker_final_velocity. -->
<wave format="1" model="rod-impact">
  <param name="ratio" value="1"/>
  <param name="end" value="fixed"/>
  <param name="method" value="exact"/>
  <param name="until" value="12"/>
  <material young="70 GPa" density="2710 kg/m^3"/>
  <rod length="200 mm" area="75 mm^2" far-end="$end"/>
  <striker mass-ratio="$ratio" speed="1 m/s"/>
  <run until="$until" method="$method"/>
</wave>
