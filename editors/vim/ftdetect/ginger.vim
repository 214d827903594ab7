autocmd BufNewFile,BufRead *.gg setfiletype ginger
